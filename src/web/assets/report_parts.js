// Lays out the figures, tables and notes that the server takes from its downloadable report.

import { element, isolatedName } from "./dom.js";
import { pictureFigure } from "./picture.js";
import { parseSvg } from "./svg.js";
import { tableFigure } from "./table.js";

/** @import {OnPerson} from "./person_card.js" */
/** @import {Figure, Report} from "./types.js" */

/**
 * @param {Report} report
 * @param {OnPerson} onPerson
 */
export function exhibitsOf(report, onPerson) {
  const picture = report.figures.find(isPicture);
  const tables = report.tables.map((table) => tableFigure(table, report.people, onPerson));
  return [
    picture && pictureFigure(picture, report.people, onPerson),
    element("div", { class: "exhibits" }, ...chartFigures(report), ...tables),
    sourcesOf(report),
  ];
}

/** @param {Report} report */
export function chartFigures(report) {
  const charts = report.figures.filter((figure) => !isPicture(figure));
  return charts.map(({ title, svg, caption }) =>
    element(
      "figure",
      { class: "chart drawing" },
      element("h3", {}, title),
      parseSvg(svg),
      caption && element("figcaption", { class: "note" }, caption),
    ),
  );
}

/** @param {Figure} figure */
function isPicture(figure) {
  return figure.name === "picture";
}

/** @param {Report} report */
function sourcesOf({ methods, provenance }) {
  if (!methods && provenance.length === 0) return null;
  const facts = provenance.flatMap(([heading, value]) => [
    element("dt", {}, heading),
    element("dd", {}, isolatedName(value)),
  ]);
  return element(
    "details",
    { class: "sources" },
    element("summary", {}, "How this was found"),
    methods && element("p", {}, methods),
    element("dl", {}, ...facts),
  );
}
