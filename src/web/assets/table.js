// Shows a table of an answer, in which the names of people open their cards.

import { button, element, isolatedName } from "./dom.js";

/** @import {OnPerson} from "./person_card.js" */
/** @import {Person, Table} from "./types.js" */

const MOST_COLUMNS_IN_HALF_WIDTH = 4;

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
    const content = column === nameColumn ? nameCell(text, people, onPerson) : isolatedName(text);
    return element("td", kind(column), content);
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
    headings.length > MOST_COLUMNS_IN_HALF_WIDTH ? { class: "wide" } : {},
    element("h3", {}, title),
    element("div", { class: "table-frame" }, table),
    caption && element("figcaption", { class: "note" }, caption),
  );
}

/**
 * Returns a button for the person who has a label, or plain text if several people share it.
 * @param {string} text
 * @param {Person[]} people
 * @param {OnPerson} onPerson
 */
function nameCell(text, people, onPerson) {
  const [person, namesake] = people.filter(({ label }) => label === text);
  if (!person || namesake) return isolatedName(text);
  const attributes = { class: "link", "aria-haspopup": "dialog" };
  return button(isolatedName(text), (opener) => onPerson({ person, opener }), attributes);
}
