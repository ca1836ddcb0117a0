// What the page shows while a question is being worked on, with the button that stops it.

import { announce, byId, element, figure, fill, isolatedName, setText } from "./dom.js";
import { counted, period, withCommas } from "./format.js";
import { Narrowing } from "./narrowing.js";
import { chartFigures } from "./report_parts.js";

/** @import {Person, Progress, Question, State, StudyResult} from "./types.js" */

// Shorter waits are the even pacing of requests, which is no news to the user.
const SHORTEST_WAIT_SHOWN_SECONDS = 1;

export class ProgressPanel {
  #panel = byId("progress", HTMLElement);
  #heading = byId("progress-heading", HTMLElement);
  #wait = byId("progress-wait", HTMLElement);
  #figures = byId("progress-figures", HTMLElement);
  #detail = byId("progress-detail", HTMLElement);
  #narrowing = new Narrowing();
  #isStopping = false;

  /** @param {() => void} onStop */
  constructor(onStop) {
    byId("stop", HTMLButtonElement).addEventListener("click", () => {
      this.#isStopping = true;
      setText(this.#heading, "Stopping…");
      onStop();
    });
  }

  /** @param {Question} question */
  begin(question) {
    this.#isStopping = false;
    this.#narrowing = new Narrowing();
    setText(this.#heading, workingOn(question.kind));
    announce(workingOn(question.kind));
    this.#wait.hidden = true;
    fill(this.#figures);
    fill(this.#detail);
    this.#panel.hidden = false;
  }

  /** @param {State} state */
  update(state) {
    const heading = state.phase === "queued" ? "Waiting for its turn…" : workingOn(state.kind);
    if (!this.#isStopping) setText(this.#heading, heading);
    this.#showWait(state);
    const spent = figure("Requests spent", withCommas(state.requests));
    if (state.kind === "path") {
      fill(this.#figures, spent, ...pathFigures(state.progress));
      fill(this.#detail, chain(state.progress?.best_path ?? []));
    } else {
      fill(this.#figures, spent, ...studyFigures(state.result));
      const [chart] = state.result ? chartFigures(state.result.report) : [];
      fill(this.#detail, state.result && this.#narrowing.update(state.result), chart);
    }
  }

  hide() {
    this.#panel.hidden = true;
  }

  /** @param {State} state */
  #showWait({ phase, message, progress }) {
    const seconds = progress?.wait_seconds ?? 0;
    let text = phase === "queued" ? message : null;
    if (seconds >= SHORTEST_WAIT_SHOWN_SECONDS) {
      text = `Waiting for the service’s quota. The search goes on by itself in ${period(seconds)}.`;
    }
    // The countdown changes every second, so only its start is spoken.
    if (text && this.#wait.hidden) announce(text);
    this.#wait.hidden = !text;
    setText(this.#wait, text ?? "");
  }
}

/** @param {Question["kind"]} kind */
function workingOn(kind) {
  return kind === "path" ? "Searching…" : "Measuring…";
}

/** @param {Progress | null} progress */
function pathFigures(progress) {
  const people = progress?.best_path.length ?? 0;
  return [
    figure("Best path so far", people > 0 ? counted(people - 1, "hop") : "None yet"),
    boundFigure(progress?.lower_bound),
  ];
}

/** @param {number | null | undefined} bound The fewest hops that a path can have, if known. */
export function boundFigure(bound) {
  return bound ? figure("None is shorter than", counted(bound, "hop")) : null;
}

/** @param {StudyResult | null} result */
function studyFigures(result) {
  return [
    figure("Pairs drawn", withCommas(result?.pairs ?? 0)),
    figure("Pairs proven", withCommas(result?.proven ?? 0)),
  ];
}

/** @param {Person[]} path */
function chain(path) {
  if (path.length === 0) return null;
  const names = path.map(({ label }) => element("li", {}, isolatedName(label)));
  return element("ol", { class: "chain", "aria-label": "The best path so far" }, ...names);
}
