// Finds and builds elements for the other modules. Strings always become text nodes, so no name can
// be taken for markup.

/** @typedef {Node | string | null | undefined | false} Child Empty values are left out. */

/**
 * Returns the element of index.html that has the given id.
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`The page has no ${type.name} with the id ${id}.`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  fill(made, ...children);
  return made;
}

/**
 * Replaces the children of an element.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/**
 * @param {Child} label
 * @param {(pressed: HTMLButtonElement) => void} onPress
 * @param {Record<string, string>} attributes
 */
export function button(label, onPress, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, label);
  made.addEventListener("click", () => onPress(made));
  return made;
}

/**
 * Returns a person's name as an element, so that a right-to-left name cannot reorder the text
 * around it.
 * @param {string} name
 */
export function isolatedName(name) {
  return element("bdi", {}, name);
}

/**
 * Returns one entry for a description list of figures.
 * @param {string} label
 * @param {string} value
 */
export function figure(label, value) {
  return element("div", {}, element("dt", {}, label), element("dd", {}, value));
}

/**
 * Sets an element's text unless it is unchanged, because a screen reader would read a live region
 * again, and the user would lose a selection.
 * @param {Element} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * Has a screen reader speak a sentence without moving the focus.
 * @param {string} sentence
 */
export function announce(sentence) {
  setText(byId("announcer", HTMLElement), sentence);
}
