// Turns the server's drawings into elements, and builds the few shapes that the page draws itself.

const NAMESPACE = "http://www.w3.org/2000/svg";

/**
 * Parses a drawing. The server escapes every name in it, and the content security policy would
 * keep a script in it from running.
 * @param {string} text
 */
export function parseSvg(text) {
  const root = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  if (!(root instanceof SVGSVGElement)) throw new Error("The server sent a malformed drawing.");
  return document.importNode(root, true);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function shape(tag, attributes, ...children) {
  const made = document.createElementNS(NAMESPACE, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}
