// Shows the server's drawing of people and their links, with tools for a large one.

import { button, element, setText } from "./dom.js";
import { counted } from "./format.js";
import { PictureFrame } from "./picture_frame.js";
import { PicturePeople } from "./picture_people.js";
import { parseSvg } from "./svg.js";

/** @import {OnPerson} from "./person_card.js" */
/** @import {Figure, Report} from "./types.js" */

const MOST_PEOPLE_WITHOUT_TOOLS = 12;
const ZOOM_STEP = 1.4;

/**
 * @param {Figure} picture
 * @param {Report["people"]} shown
 * @param {OnPerson} onPerson
 */
export function pictureFigure(picture, shown, onPerson) {
  const svg = parseSvg(picture.svg);
  const people = new PicturePeople(svg, shown, onPerson);
  const frame = new PictureFrame(svg);
  const help = "Choose a person for details. Arrow keys move between people.";
  return element(
    "figure",
    { class: "picture drawing" },
    people.count > MOST_PEOPLE_WITHOUT_TOOLS && tools(frame, people),
    frame.root,
    element("figcaption", { class: "note" }, `${picture.caption} ${help}`),
  );
}

/**
 * @param {PictureFrame} frame
 * @param {PicturePeople} people
 */
function tools(frame, people) {
  const [label, hint] = ["Find a name in the picture", "Find a name"];
  const search = element("input", { type: "search", "aria-label": label, placeholder: hint });
  const found = element("span", { class: "note", role: "status" });
  search.addEventListener("input", () => {
    const boxes = people.mark(search.value);
    setText(found, search.value.trim() ? counted(boxes.length, "match", "matches") : "");
    if (boxes[0]) frame.centerOn(boxes[0]);
  });
  search.addEventListener("keydown", (event) => {
    if (event.key === "Enter") people.mark(search.value)[0]?.focus();
  });
  const zoom = element(
    "div",
    { class: "segments", role: "group", "aria-label": "Zoom" },
    button("−", () => frame.zoom(1 / ZOOM_STEP), { "aria-label": "Zoom out" }),
    button("+", () => frame.zoom(ZOOM_STEP), { "aria-label": "Zoom in" }),
    button("Fit", () => frame.showWhole(), { "aria-label": "Fit the whole picture" }),
  );
  return element("div", { class: "picture-tools" }, search, found, zoom);
}
