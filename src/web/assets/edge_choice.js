// The choice between mutual and one-way links. It uses buttons, because a new choice may spend
// requests, and the arrow keys would choose every radio button that they pass.

import { button, byId, fill } from "./dom.js";

/** @import {Status} from "./types.js" */

export class EdgeChoice {
  #default;
  #buttons;
  /** @type {string | undefined} */
  #value;

  /**
   * @param {Status} status
   * @param {() => void} onChange
   */
  constructor(status, onChange) {
    this.#default = status.edges;
    /** @param {HTMLButtonElement} pressed */
    const choose = (pressed) => {
      if (pressed.value === (this.#value ?? this.#default)) return;
      this.value = pressed.value;
      onChange();
    };
    this.#buttons = status.edge_choices.map(({ value, label }) => button(label, choose, { value }));
    fill(byId("edges", HTMLElement), ...this.#buttons);
    byId("edges-field", HTMLElement).hidden = this.#buttons.length < 2;
  }

  /** It is undefined for the source's default. */
  get value() {
    return this.#value;
  }

  set value(value) {
    this.#value = value === this.#default ? undefined : value;
    for (const choice of this.#buttons) {
      choice.setAttribute("aria-pressed", String(choice.value === (value ?? this.#default)));
    }
  }
}
