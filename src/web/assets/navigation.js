// Keeps the address, the form and the outcome on the same question, also through Back and Reload.

import { placeOf, readAddress, writeAddress } from "./address.js";
import { byId } from "./dom.js";
import { Outcome } from "./outcome.js";
import { QuestionForm } from "./question_form.js";

/** @import {Place} from "./address.js" */
/** @import {Server} from "./server.js" */
/** @import {Question, Start, State, Status, View} from "./types.js" */

export class Navigation {
  #token;
  #form;
  #outcome;
  /** @type {Record<View, Place>} Each view's link leads back to what that view showed last. */
  #latest = { path: { view: "path", question: null }, study: { view: "study", question: null } };

  /**
   * @param {Server} server
   * @param {Status} status
   * @param {string} token
   */
  constructor(server, status, token) {
    this.#token = token;
    this.#form = new QuestionForm(server, status, (question) => this.#ask(question));
    this.#outcome = new Outcome(server, {
      onAsk: (question, cap) => this.#ask(question, cap),
      onState: (state) => {
        this.#form.annotate(state);
        document.title = titleFor(state);
      },
    });
    for (const view of /** @type {View[]} */ (["path", "study"])) {
      linkTo(view).addEventListener("click", (event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return;
        event.preventDefault();
        this.#go(this.#latest[view], "show");
      });
    }
    addEventListener("popstate", () => this.showAddress());
    addEventListener("pageshow", ({ persisted }) => persisted && this.showAddress());
  }

  /** Shows what the address names. Only the first visit to a history entry may spend requests. */
  showAddress() {
    const place = readAddress(new URLSearchParams(location.search));
    const wasVisited = history.state !== null;
    if (wasVisited) this.#form.cap = history.state.cap;
    // An entry from before a restart of the server gets the current token here.
    history.replaceState({ cap: this.#form.cap }, "", writeAddress(this.#token, place));
    this.#show(place, wasVisited ? "show" : "ask");
  }

  /**
   * @param {Question} question
   * @param {number} [cap] It applies this once, in place of the form's cap.
   */
  #ask(question, cap) {
    this.#go(placeOf(question), "continue", cap);
    this.#outcome.reveal();
  }

  /**
   * @param {Place} place
   * @param {Start} start
   * @param {number} [cap]
   */
  #go(place, start, cap) {
    const address = writeAddress(this.#token, place);
    const isHere = address === location.pathname + location.search;
    history[isHere ? "replaceState" : "pushState"]({ cap: this.#form.cap }, "", address);
    this.#show(place, start, cap);
  }

  /**
   * @param {Place} place
   * @param {Start} start
   */
  #show(place, start, cap = this.#form.cap) {
    this.#latest[place.view] = place;
    for (const latest of Object.values(this.#latest)) {
      linkTo(latest.view).href = writeAddress(this.#token, latest);
      linkTo(latest.view).ariaCurrent = latest === place ? "page" : null;
    }
    document.title = "wormpath";
    this.#form.write(place);
    const { question } = place;
    const lacksAnEnd = question?.kind === "path" && !(question.source && question.target);
    if (question && !lacksAnEnd) this.#outcome.run(question, start, cap);
    else this.#outcome.clear(place.view);
  }
}

/** @param {View} view */
function linkTo(view) {
  return byId(`${view}-link`, HTMLAnchorElement);
}

/**
 * The title comes from the answer and not from the form, so that unnamed people stay unnamed.
 * @param {State} state
 */
function titleFor(state) {
  return state.result ? `${state.result.report.title} · wormpath` : "wormpath";
}
