// Shows a table of an answer, in which the names of people open their cards.

import { button, element, isolatedName } from "./dom.js";

/** @import {OnPerson} from "./person_card.js" */
/** @import {Person, Table} from "./types.js" */

/**
 * @param {Table} table
 * @param {Person[]} people
 * @param {OnPerson} onPerson
 */
export function tableFigure({ title, rows, caption, text_columns }, people, onPerson) {
  const [headings = [], ...body] = rows;
  const nameColumn = headings.indexOf("Name");
  /** @param {number} column */
  const kind = (column) => ({ class: column < text_columns ? "text" : "number" });
  /** @type {(text: string, column: number) => HTMLElement} */
  const cell = (text, column) => {
    const named = column === nameColumn ? people.filter(({ label }) => label === text) : [];
    const [person, namesake] = named;
    if (!person || namesake) return element("td", kind(column), isolatedName(text));
    const attributes = { class: "link", "aria-haspopup": "dialog" };
    const opener = button(isolatedName(text), (pressed) => onPerson(person, pressed), attributes);
    return element("td", kind(column), opener);
  };
  const head = headings.map((text, column) => element("th", kind(column), isolatedName(text)));
  const table = element(
    "table",
    {},
    element("thead", {}, element("tr", {}, ...head)),
    element("tbody", {}, ...body.map((row) => element("tr", {}, ...row.map(cell)))),
  );
  return element(
    "figure",
    {},
    element("h3", {}, title),
    element("div", { class: "table-frame" }, table),
    caption && element("figcaption", { class: "note" }, caption),
  );
}
