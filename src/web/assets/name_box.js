// A text box for a name, with a list of suggestions. It follows the WAI-ARIA combobox pattern.

import { announce, element, fill, isolatedName, setText } from "./dom.js";
import { counted } from "./format.js";

/** @import {Suggester} from "./suggester.js" */
/** @import {Suggestion} from "./types.js" */

export class NameBox {
  #input;
  #suggester;
  #list;
  #problem;
  /** @type {Suggestion[]} */
  #suggestions = [];
  /** The position of the highlighted suggestion, or -1. */
  #active = -1;

  /**
   * @param {HTMLInputElement} input
   * @param {Suggester} suggester
   */
  constructor(input, suggester) {
    this.#input = input;
    this.#suggester = suggester;
    this.#list = element("ul", {
      id: `${input.id}-suggestions`,
      role: "listbox",
      "aria-label": "Suggestions",
      tabindex: "-1",
    });
    this.#problem = element("p", { id: `${input.id}-problem`, class: "problem", role: "alert" });
    input.after(this.#list, this.#problem);
    for (const [name, value] of Object.entries({
      role: "combobox",
      "aria-autocomplete": "list",
      "aria-controls": this.#list.id,
      "aria-describedby": this.#problem.id,
      autocapitalize: "none",
      spellcheck: "false",
      dir: "auto",
    })) {
      input.setAttribute(name, value);
    }
    input.addEventListener("input", () => this.#suggest());
    input.addEventListener("keydown", (event) => this.#onKey(event));
    input.addEventListener("blur", () => this.close());
    // A press on the list must not take the focus from the box, which would close the list.
    this.#list.addEventListener("mousedown", (event) => event.preventDefault());
    this.close();
  }

  get value() {
    return this.#input.value.trim();
  }

  set value(name) {
    this.#input.value = name;
    this.showProblem("");
    this.close();
  }

  focus() {
    this.#input.focus();
  }

  /** @param {string} problem An empty string clears it. */
  showProblem(problem) {
    setText(this.#problem, problem);
    this.#input.setAttribute("aria-invalid", String(problem !== ""));
  }

  /** Hides the suggestions, and ignores any that are still on their way. */
  close() {
    this.#suggester.cancel();
    this.#show([]);
  }

  #suggest() {
    this.showProblem("");
    this.#highlight(-1);
    if (!this.value) return this.close();
    this.#suggester.suggest(this.value, (suggestions) => {
      this.#show(suggestions);
      if (suggestions.length > 0) announce(counted(suggestions.length, "suggestion"));
    });
  }

  /** @param {Suggestion[]} suggestions */
  #show(suggestions) {
    const activeName = this.#suggestions[this.#active]?.name;
    this.#suggestions = suggestions;
    fill(this.#list, ...suggestions.map((suggestion, index) => this.#option(suggestion, index)));
    this.#list.hidden = suggestions.length === 0;
    this.#input.setAttribute("aria-expanded", String(suggestions.length > 0));
    this.#highlight(suggestions.findIndex(({ name }) => name === activeName));
  }

  /**
   * @param {Suggestion} suggestion
   * @param {number} index
   */
  #option({ name, display_name }, index) {
    const option = element(
      "li",
      { id: `${this.#list.id}-${index}`, role: "option" },
      isolatedName(name),
      display_name && display_name !== name && element("bdi", { class: "note" }, display_name),
    );
    option.addEventListener("click", () => (this.value = name));
    return option;
  }

  /** @param {number} index */
  #highlight(index) {
    this.#active = index;
    const options = [...this.#list.children];
    options.forEach((option, at) => option.setAttribute("aria-selected", String(at === index)));
    const option = options[index];
    if (!option) return this.#input.removeAttribute("aria-activedescendant");
    this.#input.setAttribute("aria-activedescendant", option.id);
    option.scrollIntoView({ block: "nearest" });
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.isComposing) return;
    const count = this.#suggestions.length;
    const chosen = this.#suggestions[this.#active];
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      if (count === 0) this.#suggest();
      else if (event.key === "ArrowDown") this.#highlight((this.#active + 1) % count);
      else this.#highlight(this.#active <= 0 ? count - 1 : this.#active - 1);
    } else if (chosen && (event.key === "Enter" || event.key === "Tab")) {
      if (event.key === "Enter") event.preventDefault();
      this.value = chosen.name;
    } else if (event.key === "Escape") {
      this.close();
    }
  }
}
