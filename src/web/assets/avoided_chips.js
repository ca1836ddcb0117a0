// The removable chips for the people whom a question leaves out.

import { button, byId, element, fill, isolatedName } from "./dom.js";

/** @import {Person} from "./types.js" */

export class AvoidedChips {
  /** @type {string[]} */
  #keys = [];
  /** @type {Map<string, string>} */
  #labels = new Map();
  #onRemove;

  /** @param {() => void} onRemove */
  constructor(onRemove) {
    this.#onRemove = onRemove;
  }

  get keys() {
    return this.#keys;
  }

  set keys(keys) {
    this.#keys = keys;
    this.#render();
  }

  /**
   * Takes the people's labels. A key is never shown, since it may identify an unnamed person.
   * @param {Person[]} people
   */
  learnLabels(people) {
    const news = people.filter(({ key, label }) => this.#labels.get(key) !== label);
    for (const { key, label } of news) this.#labels.set(key, label);
    if (news.length > 0) this.#render();
  }

  #render() {
    byId("avoided", HTMLElement).hidden = this.#keys.length === 0;
    fill(byId("avoided-chips", HTMLElement), ...this.#keys.map((key) => this.#chip(key)));
  }

  /** @param {string} key */
  #chip(key) {
    const label = this.#labels.get(key) ?? "someone";
    const remove = () => {
      this.keys = this.#keys.filter((other) => other !== key);
      byId("ask", HTMLElement).focus();
      this.#onRemove();
    };
    const cross = button("×", remove, { class: "quiet", "aria-label": `Allow ${label} again` });
    return element("li", { class: "chip" }, isolatedName(label), cross);
  }
}
