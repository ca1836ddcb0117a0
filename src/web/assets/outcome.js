// The area below the form. It runs the current question, and shows its progress and its answer.

import { changed, isSameQuestion } from "./address.js";
import { answerPanel } from "./answer_panel.js";
import { failureParts, partsOf } from "./answer_parts.js";
import { byId, fill } from "./dom.js";
import { downloadButtons } from "./downloads.js";
import { PersonCard } from "./person_card.js";
import { ProgressPanel } from "./progress_panel.js";
import { QuestionRun, isUnderWay } from "./question_run.js";

/** @import {Offer} from "./answer_panel.js" */
/** @import {Server, ServerError} from "./server.js" */
/** @import {Person, Question, Start, State, View} from "./types.js" */

/**
 * @typedef {object} OutcomeListener
 * @property {(question: Question, cap?: number) => void} onAsk The user wants this question next.
 * @property {(state: State) => void} onState
 */

export class Outcome {
  #area = byId("outcome", HTMLElement);
  #answer = byId("answer", HTMLElement);
  #progress = new ProgressPanel(() => this.#run?.stop());
  #server;
  #listener;
  #card;
  /** @type {QuestionRun | null} */
  #run = null;

  /**
   * @param {Server} server
   * @param {OutcomeListener} listener
   */
  constructor(server, listener) {
    this.#server = server;
    this.#listener = listener;
    this.#card = new PersonCard(server);
    addEventListener("pagehide", () => this.#run?.leave());
  }

  /** @param {View | null} view Stops the current question, and introduces this view instead. */
  clear(view) {
    this.#run?.stop();
    this.#run?.abandon();
    this.#run = null;
    this.#rescueFocus();
    this.#card.close();
    this.#progress.hide();
    fill(this.#answer);
    byId("path-welcome", HTMLElement).hidden = view !== "path";
    byId("study-welcome", HTMLElement).hidden = view !== "study";
  }

  /**
   * @param {Question} question
   * @param {Start} start
   * @param {number | undefined} cap
   */
  run(question, start, cap) {
    // Asking again what is being worked on must not stop it.
    if (this.#run && isSameQuestion(this.#run.question, question)) {
      this.#run.abandon();
      this.#run = null;
    }
    this.clear(null);
    this.#progress.begin(question);
    this.#run = new QuestionRun(this.#server, question);
    this.#run.follow(start, cap, {
      onState: (state) => {
        this.#listener.onState(state);
        if (isUnderWay(state)) this.#progress.update(state);
        else this.#showAnswer(question, state);
      },
      onRefusal: (error) => this.#showRefusal(question, error),
    });
  }

  /** Scrolls to the area if little of it is in the window, as on a phone. */
  reveal() {
    const { top } = this.#area.getBoundingClientRect();
    if (top < 0 || top > 0.6 * innerHeight) this.#area.scrollIntoView();
  }

  /** Keeps the keyboard's place when the button that has the focus is about to vanish. */
  #rescueFocus() {
    if (document.activeElement?.closest("#outcome, #card")) {
      this.#area.focus({ preventScroll: true });
    }
  }

  /** @param {HTMLElement} panel */
  #finishWith(panel) {
    this.#rescueFocus();
    this.#progress.hide();
    fill(this.#answer, panel);
  }

  /**
   * @param {Question} question
   * @param {State} state
   */
  #showAnswer(question, state) {
    const parts = partsOf(state, (choice) => {
      this.#card.open(choice, this.#offerWithout(choice.person, question, state));
    });
    const offers = state.next.map((step) => {
      if (step.action === "ask") return this.#offer(step.label, changed(question, step.change));
      // A step that keeps the cap defers to the form, where the user may have changed it since.
      const cap = step.cap === state.cap ? null : step.cap;
      return this.#offer(step.label, question, cap ?? undefined);
    });
    const extras = {
      // A source without a cap makes no real requests.
      requests: state.cap === null ? undefined : state.requests,
      notices: state.notices,
      aside: this.#offerAllPaths(question, state),
      footer: downloadButtons(this.#server, state),
    };
    this.#finishWith(answerPanel(parts, offers, extras));
  }

  /**
   * @param {Question} question
   * @param {ServerError} error
   */
  #showRefusal(question, { code, message }) {
    // The connection panel explains a wrong token.
    if (code === "token") return this.clear(null);
    const offers = [];
    if (code === "handle_gone") {
      const avoid = question.avoid.filter((key) => !key.startsWith("unnamed:"));
      offers.push(this.#offer("Ask with the unnamed people allowed", { ...question, avoid }));
    } else if (code === "internal") {
      offers.push(this.#offer("Try again", question));
    }
    this.#finishWith(answerPanel(failureParts(message), offers, {}));
  }

  /**
   * @param {Question} question
   * @param {State} state
   */
  #offerAllPaths(question, state) {
    if (question.kind !== "path" || state.kind !== "path") return undefined;
    if (question.all) return this.#offer("Show only one path", { ...question, all: false });
    const hasGoBetweens = (state.result?.path.length ?? 0) > 2;
    if (state.phase !== "done" || !hasGoBetweens) return undefined;
    return this.#offer("Show all shortest paths", { ...question, all: true });
  }

  /**
   * @param {Person} person
   * @param {Question} question
   * @param {State} state
   */
  #offerWithout({ key }, question, state) {
    const without = { ...question, avoid: [...question.avoid, key] };
    if (state.kind !== "path") return this.#offer("Run the study without them", without);
    const path = state.result?.path ?? [];
    const isAnEnd = key === path[0]?.key || key === path.at(-1)?.key;
    return isAnEnd ? null : this.#offer("Find a way without them", without);
  }

  /**
   * @param {string} label
   * @param {Question} question
   * @param {number} [cap]
   * @returns {Offer}
   */
  #offer(label, question, cap) {
    return { label, run: () => this.#listener.onAsk(question, cap) };
  }
}
