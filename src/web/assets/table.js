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
    const content = column === nameColumn ? nameCell(text, people, onPerson) : [isolatedName(text)];
    return element("td", kind(column), ...content);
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
 * Returns the content of a cell that has a person's label, perhaps after a rank such as "3. ". A
 * label that several people share stays plain text.
 * @param {string} text
 * @param {Person[]} people
 * @param {OnPerson} onPerson
 */
function nameCell(text, people, onPerson) {
  const unranked = text.replace(/^\d+\. /, "");
  const [person, namesake] = people.filter(({ label }) => label === text || label === unranked);
  if (!person || namesake) return [isolatedName(text)];
  const attributes = { class: "link", "aria-haspopup": "dialog" };
  const open = (/** @type {HTMLElement} */ opener) => onPerson({ person, opener });
  const rank = text.slice(0, text.length - person.label.length);
  return [rank, button(isolatedName(person.label), open, attributes)];
}
