// The card that opens beside a person, with their details and what can be done about them.

import { button, byId, element, figure, fill, isolatedName } from "./dom.js";
import { counted, withCommas } from "./format.js";
import { asServerError } from "./server.js";

/** @import {Server} from "./server.js" */
/** @import {Person, Profile} from "./types.js" */

/**
 * @typedef {object} Choice A person whom the user has chosen.
 * @property {Person} person
 * @property {HTMLElement | SVGElement} opener The element that the user pressed.
 * @property {Person[]} [linked] Those whom the picture joins to the person.
 */

/** @typedef {(choice: Choice) => void} OnPerson */

const GAP_PX = 10;
const MOST_LINKS_NAMED = 4;

export class PersonCard {
  #card = byId("card", HTMLElement);
  #details = byId("card-details", HTMLElement);
  #server;
  /** @type {HTMLElement | SVGElement | null} What the card belongs to while it is open. */
  #opener = null;

  /** @param {Server} server */
  constructor(server) {
    this.#server = server;
    byId("card-close", HTMLElement).addEventListener("click", () => this.#closeAndRefocus());
    this.#card.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.#closeAndRefocus();
      if (event.key === "Tab") this.#keepFocusInside(event);
    });
    for (const kind of ["pointerdown", "focusin"]) {
      document.addEventListener(kind, ({ target }) => {
        if (target instanceof Node && !this.#card.contains(target)) this.close();
      });
    }
  }

  /**
   * @param {Choice} choice
   * @param {{label: string, run: () => void} | null} action
   */
  async open({ person, opener, linked = [] }, action) {
    this.close();
    this.#opener = opener;
    opener.classList.add("chosen");
    fill(byId("card-name", HTMLElement), isolatedName(person.label));
    fill(byId("card-links", HTMLElement), ...linksSentence(linked));
    fill(
      byId("card-actions", HTMLElement),
      action && button(action.label, action.run, { class: "primary" }),
      profileLink(person),
    );
    const unnamed = "This person asks not to be shown to the public, or could not be checked.";
    fill(this.#details, note(person.unnamed ? unnamed : "Looking them up…"));
    this.#card.hidden = false;
    this.#place(opener);
    this.#card.focus();
    if (person.unnamed) return;
    const profile = await this.#server.profile(person.key).catch(asServerError);
    if (this.#opener !== opener) return;
    fill(this.#details, ...(profile instanceof Error ? [note(profile.message)] : details(profile)));
    this.#place(opener);
  }

  close() {
    this.#opener?.classList.remove("chosen");
    this.#opener = null;
    this.#card.hidden = true;
  }

  #closeAndRefocus() {
    const opener = this.#opener;
    this.close();
    opener?.focus();
  }

  /** @param {KeyboardEvent} event */
  #keepFocusInside(event) {
    event.preventDefault();
    const stops = [...this.#card.querySelectorAll("a, button")];
    const at = stops.findIndex((stop) => stop === document.activeElement);
    const next = stops.at(event.shiftKey ? Math.max(at, 0) - 1 : (at + 1) % stops.length);
    if (next instanceof HTMLElement) next.focus();
  }

  /**
   * Puts the card below its opener, or above if it would leave the window. On a phone, the style
   * sheet ignores this position.
   * @param {Element} opener
   */
  #place(opener) {
    const { left, width, top, bottom } = opener.getBoundingClientRect();
    const { offsetWidth, offsetHeight } = this.#card;
    const rightmost = document.documentElement.clientWidth - offsetWidth - GAP_PX;
    const x = Math.max(GAP_PX, Math.min(left + (width - offsetWidth) / 2, rightmost));
    const fitsBelow = bottom + GAP_PX + offsetHeight <= innerHeight;
    const y = fitsBelow ? bottom + GAP_PX : Math.max(GAP_PX, top - GAP_PX - offsetHeight);
    this.#card.style.setProperty("--x", `${x + scrollX}px`);
    this.#card.style.setProperty("--y", `${y + scrollY}px`);
  }
}

/** @param {string} text */
function note(text) {
  return element("p", { class: "note" }, text);
}

/**
 * Names a person's neighbors, whose lines are hard to follow in a crowded picture.
 * @param {Person[]} linked
 */
function linksSentence(linked) {
  if (linked.length === 0) return [];
  const named = linked.slice(0, MOST_LINKS_NAMED);
  const names = named.flatMap(({ label }, at) => [at > 0 && ", ", isolatedName(label)]);
  const others = linked.length - named.length;
  return ["Linked here with ", ...names, others > 0 && ` and ${counted(others, "other")}`, "."];
}

/**
 * The link sends no referrer, because the page's address holds the token.
 * @param {Person} person
 */
function profileLink({ url }) {
  if (!url || !/^https?:\/\//i.test(url)) return null;
  const attributes = { href: url, target: "_blank", rel: "noopener noreferrer", class: "button" };
  return element("a", attributes, "Open profile");
}

/** @param {Profile} profile */
function details({ display_name, counts, complete }) {
  const figures = counts.map(({ label, value }) => figure(label, withCommas(value)));
  return [
    display_name && element("p", { class: "display-name" }, isolatedName(display_name)),
    counts.length > 0 && element("dl", { class: "figures" }, ...figures),
    !complete && note("The service cannot be asked for more just now."),
  ];
}
