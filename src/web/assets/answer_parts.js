// Picks from the server's state what the answer's panel shows. The sentences are the server's.

import { element } from "./dom.js";
import { boundFigure } from "./progress_panel.js";
import { exhibitsOf } from "./report_parts.js";

/** @import {AnswerParts, Verdict} from "./answer_panel.js" */
/** @import {OnPerson} from "./person_card.js" */
/** @import {PathResult, State, StudyResult} from "./types.js" */

/**
 * @param {State} state The state of a question that has ended.
 * @param {OnPerson} onPerson
 * @returns {AnswerParts}
 */
export function partsOf(state, onPerson) {
  if (!state.result) {
    const parts = failureParts(state.message);
    if (state.phase === "failed") return parts;
    return { ...parts, verdict: { label: "Stopped", tone: "open" }, headline: "No answer yet" };
  }
  const { report } = state.result;
  const exhibits = exhibitsOf(report, onPerson);
  if (state.kind !== "path") {
    const verdict = verdictOnStudy(state.result, state.phase);
    const sentences = report.findings;
    return { verdict, headline: report.title, sentences, reason: state.message, exhibits };
  }
  const { status, headline, sentence, why } = state.result;
  // The chips may be out of view, and the sentence alone would read as a claim about everybody.
  const avoided = state.avoided.map(({ label }) => label).join(", ");
  return {
    verdict: verdictOnPath(state.result),
    subject: status === "not_found" ? undefined : report.title,
    headline,
    sentences: [sentence, avoided && `This is about the network without ${avoided}.`],
    reason: state.message ?? why,
    exhibits: [pathOrBound(state.result), ...exhibits],
  };
}

/**
 * Returns the path as text for screen readers, which meet the people of a picture in no particular
 * order. Without a path, it returns how far the search has come.
 * @param {PathResult} result
 */
function pathOrBound({ path, lower_bound }) {
  const inOrder = `In order: ${path.map(({ label }) => label).join(", ")}.`;
  if (path.length > 0) return element("p", { class: "visually-hidden" }, inOrder);
  const bound = boundFigure(lower_bound);
  return bound && element("dl", { class: "figures" }, bound);
}

/**
 * @param {string | null} reason
 * @returns {AnswerParts}
 */
export function failureParts(reason) {
  return {
    verdict: { label: "Failed", tone: "bad" },
    headline: "This question could not be answered",
    sentences: [],
    reason,
    exhibits: [],
  };
}

/**
 * @param {PathResult} result
 * @returns {Verdict}
 */
function verdictOnPath({ status, exact, path_count, all_paths }) {
  if (status === "not_found") return { label: "Check the spelling", tone: "bad" };
  if (status === "no_path") return { label: "Proven", tone: "good" };
  if (status !== "found" || !exact) return { label: "Not proven", tone: "open" };
  if (path_count !== null && !all_paths) return { label: "There may be more", tone: "open" };
  return { label: "Proven shortest", tone: "good" };
}

/**
 * @param {StudyResult} result
 * @param {State["phase"]} phase
 * @returns {Verdict}
 */
function verdictOnStudy({ census }, phase) {
  if (census) return { label: "Every pair proven", tone: "good" };
  if (phase === "done") return { label: "Estimate", tone: "plain" };
  return { label: "Unfinished", tone: "open" };
}
