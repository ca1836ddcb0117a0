// Decides where a name box's suggestions come from. The store is free, so it is asked on each key.
// The service costs a request, so it is asked only after a pause, and once for each text.

import { asServerError } from "./server.js";

/** @import {Server} from "./server.js" */
/** @import {Status, Suggestion} from "./types.js" */

const TYPING_PAUSE_MS = 700;
const FEWEST_LETTERS_TO_SEARCH = 3;

export class Suggester {
  #server;
  #canSearch;
  /** @type {Map<string, Suggestion[]>} */
  #searched = new Map();
  /** Counts the texts so far, so that a reply for an earlier one can be ignored. */
  #turn = 0;
  #timer = 0;

  /**
   * @param {Server} server
   * @param {Status} status
   */
  constructor(server, status) {
    this.#server = server;
    this.#canSearch = status.can_search && !status.offline;
  }

  /**
   * Delivers the store's suggestions, and perhaps the service's later.
   * @param {string} text
   * @param {(suggestions: Suggestion[]) => void} deliver
   */
  async suggest(text, deliver) {
    this.cancel();
    const earlier = this.#searched.get(text);
    if (earlier) return deliver(earlier);
    const stored = await this.#lookUp(text, "store", deliver);
    if (stored && this.#isWorthSearching(text, stored)) {
      this.#timer = setTimeout(() => this.#lookUp(text, "service", deliver), TYPING_PAUSE_MS);
    }
  }

  cancel() {
    this.#turn += 1;
    clearTimeout(this.#timer);
  }

  /**
   * A name that is complete already, or the address of a profile, needs no search.
   * @param {string} text
   * @param {Suggestion[]} stored
   */
  #isWorthSearching(text, stored) {
    const isComplete = stored.some(({ name }) => name.toLowerCase() === text.toLowerCase());
    const isLongEnough = text.length >= FEWEST_LETTERS_TO_SEARCH;
    return this.#canSearch && isLongEnough && !isComplete && !text.includes("://");
  }

  /**
   * Delivers and returns suggestions, or returns null if the text has changed or the call failed.
   * A failure needs no message, because a name can be typed in full.
   * @param {string} text
   * @param {"store" | "service"} where
   * @param {(suggestions: Suggestion[]) => void} deliver
   */
  async #lookUp(text, where, deliver) {
    const turn = this.#turn;
    const reply = await this.#server.complete(text, where).catch(asServerError);
    if (!(reply instanceof Error) && reply.searched) this.#searched.set(text, reply.people);
    if (turn !== this.#turn) return null;
    const suggestions = reply instanceof Error ? null : reply.people;
    deliver(suggestions ?? []);
    return suggestions;
  }
}
