// The panel of a question that has ended: what is known, how sure it is, and what to do next.

import { announce, button, element } from "./dom.js";
import { counted } from "./format.js";

/** @import {Child} from "./dom.js" */

/** @typedef {{label: string, tone: "good" | "open" | "bad" | "plain"}} Verdict */

/**
 * @typedef {object} AnswerParts
 * @property {Verdict} verdict
 * @property {string} [subject] What was asked, since the form may have been edited meanwhile.
 * @property {string} headline
 * @property {string[]} sentences
 * @property {string | null} reason Why the answer is not a proven one.
 * @property {Child[]} exhibits Pictures, tables and the like.
 */

/** @typedef {{label: string, run: () => void}} Offer Something that the user may do next. */

/**
 * Builds the panel, and has a screen reader speak its gist.
 * @param {AnswerParts} parts
 * @param {Offer[]} offers The best comes first.
 * @param {{requests?: number, notices?: string[], aside?: Offer, footer?: Child}} extras
 *   `aside` is an offer that stands beside the headline.
 */
export function answerPanel(parts, offers, { requests, notices = [], aside, footer }) {
  const { verdict, subject, headline, sentences, reason, exhibits } = parts;
  announce([`${verdict.label}.`, headline, reason].join(" "));
  const cost = requests === undefined ? "" : `${counted(requests, "request")} spent`;
  const buttons = offers.map(({ label, run }, index) => {
    return button(label, run, index === 0 ? { class: "primary" } : {});
  });
  const actions = buttons.length > 0 && element("div", { class: "actions" }, ...buttons);
  return element(
    "article",
    { class: "panel answer" },
    subject && element("p", { class: "subject note" }, subject),
    element(
      "div",
      { class: "answer-head" },
      element("h2", {}, headline),
      element("span", { class: `verdict ${verdict.tone}` }, verdict.label),
      element("span", { class: "note" }, cost),
      aside && button(aside.label, aside.run),
    ),
    ...sentences.map((sentence) => sentence && element("p", { class: "sentence" }, sentence)),
    reason
      ? element("div", { class: `callout ${verdict.tone}` }, element("p", {}, reason), actions)
      : actions,
    ...exhibits,
    notices.length > 0 &&
      element("ul", { class: "notices note" }, ...notices.map((text) => element("li", {}, text))),
    footer,
  );
}
