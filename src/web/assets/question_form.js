// The form of both views. It shows a question, and hands over the next one that the user asks.

import { AvoidedChips } from "./avoided_chips.js";
import { byId, setText } from "./dom.js";
import { EdgeChoice } from "./edge_choice.js";
import { PathFields } from "./path_fields.js";
import { StudyFields } from "./study_fields.js";

/** @import {Place} from "./address.js" */
/** @import {Server} from "./server.js" */
/** @import {Question, State, Status} from "./types.js" */

const WORDING = {
  path: { title: "How are two people connected?", button: "Find the path" },
  study: { title: "How is a group connected?", button: "Run the study" },
};

export class QuestionForm {
  #form = byId("question", HTMLFormElement);
  #cap = byId("cap", HTMLInputElement);
  #defaultCap;
  #path;
  #study;
  #edges;
  #avoided;
  #onAsk;
  /** @type {Place} */
  #place = { view: "path", question: null };

  /**
   * @param {Server} server
   * @param {Status} status
   * @param {(question: Question) => void} onAsk
   */
  constructor(server, status, onAsk) {
    // A control that changes the question on display asks again, so that the answer matches it.
    const askAgain = () => this.#place.question && this.#submit();
    this.#onAsk = onAsk;
    this.#path = new PathFields(server, status, askAgain);
    this.#study = new StudyFields(server, status);
    this.#edges = new EdgeChoice(status, askAgain);
    this.#avoided = new AvoidedChips(askAgain);
    this.#defaultCap = status.default_cap ?? undefined;
    this.#cap.disabled = status.default_cap === null;
    this.cap = this.#defaultCap;
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#submit();
    });
  }

  /** The most requests that a question may spend before it pauses, unless requests are free. */
  get cap() {
    const isUsable = !this.#cap.disabled && this.#cap.validity.valid;
    return isUsable ? this.#cap.valueAsNumber : this.#defaultCap;
  }

  set cap(cap) {
    this.#cap.value = String(cap ?? "");
  }

  /** @param {Place} place */
  write(place) {
    const { view, question } = place;
    this.#place = place;
    setText(byId("title", HTMLElement), WORDING[view].title);
    setText(byId("ask", HTMLElement), WORDING[view].button);
    byId("path-fields", HTMLElement).hidden = view !== "path";
    byId("study-fields", HTMLElement).hidden = view !== "study";
    this.#path.write(question?.kind === "path" ? question : null);
    this.#study.write(question?.kind === "path" ? null : question);
    this.#edges.value = question?.edges;
    this.#avoided.keys = question?.avoid ?? [];
  }

  /**
   * Shows what the server has found out about the names in the form.
   * @param {State} state
   */
  annotate(state) {
    this.#avoided.learnLabels(state.avoided);
    if (state.kind === "path" && state.result?.missing) {
      this.#path.markMissing(state.result.missing);
    }
  }

  async #submit() {
    // The browser can point out a bad number only in a box that is on display.
    const settings = byId("study-settings", HTMLDetailsElement);
    if (settings.querySelector(":invalid")) settings.open = true;
    if (!this.#form.reportValidity()) return;
    const place = this.#place;
    const fields = place.view === "path" ? this.#path.read() : await this.#study.read();
    // The user may have gone elsewhere while a list was being uploaded.
    if (!fields || place !== this.#place) return;
    this.#onAsk({ ...fields, edges: this.#edges.value, avoid: this.#avoided.keys });
  }
}
