// The controls that say how to read an uploaded table: its sheet, its names and its groups.

import { element, fill } from "./dom.js";

export class ReadingChoices {
  root = element("div", { class: "settings" });
  #sheet = element("input", { type: "text", placeholder: "Automatic" });
  #column = element("select");
  #groupBy = element("select");
  /** @type {string[]} */
  #columns = [];

  /** @param {() => void} onChange */
  constructor(onChange) {
    /** @type {[string, HTMLElement][]} */
    const controls = [
      ["Sheet", this.#sheet],
      ["Column", this.#column],
      ["Group by", this.#groupBy],
    ];
    for (const [label, control] of controls) {
      this.root.append(element("label", {}, element("span", {}, label), control));
    }
    this.#sheet.addEventListener("change", () => this.#setColumns([]));
    this.root.addEventListener("change", onChange);
  }

  /** The choices that the user has made, under the server's names for them. */
  get values() {
    const all = {
      sheet: this.#sheet.value.trim(),
      column: this.#column.value,
      group_by: this.#groupBy.value,
    };
    return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== ""));
  }

  /** @param {string} fileName Clears the choices, for a new file. */
  reset(fileName) {
    this.#sheet.value = "";
    this.#sheet.disabled = !/\.xls[xm]$/i.test(fileName);
    this.#setColumns([]);
  }

  /**
   * Fills the menus with a table's headings. They are kept until the file or its sheet changes,
   * so that a choice that was refused can be taken back.
   * @param {string[]} columns
   */
  offer(columns) {
    if (this.#columns.length === 0) this.#setColumns(columns);
  }

  /** @param {string[]} columns */
  #setColumns(columns) {
    this.#columns = columns;
    const options = () => columns.map((column) => new Option(column, column));
    fill(this.#column, new Option("Automatic", ""), ...options());
    fill(this.#groupBy, new Option("No groups", ""), ...options());
    this.#column.disabled = this.#groupBy.disabled = columns.length < 2;
  }
}
