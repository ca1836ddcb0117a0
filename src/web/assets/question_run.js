// Sends one question to the server and follows it until it ends.

import { pause } from "./pause.js";
import { asServerError } from "./server.js";

/** @import {Server, ServerError} from "./server.js" */
/** @import {Question, Start, State} from "./types.js" */

const POLL_MS = 200;
const RETRY_MS = 1000;

/** @param {State} state */
export function isUnderWay(state) {
  return state.phase === "queued" || state.phase === "running";
}

/**
 * A run has at most one call in flight, and reports nothing once it is abandoned. So states arrive
 * in order, and a late reply is never shown for a later question.
 */
export class QuestionRun {
  question;
  #server;
  /** @type {State | null} */
  #state = null;
  #isAbandoned = false;
  #stopIsWanted = false;

  /**
   * @param {Server} server
   * @param {Question} question
   */
  constructor(server, question) {
    this.#server = server;
    this.question = question;
  }

  /**
   * Reports each state until the question ends or is refused. It outlasts a lost connection.
   * @param {Start} start
   * @param {number | undefined} cap
   * @param {{onState: (state: State) => void, onRefusal: (error: ServerError) => void}} listener
   */
  async follow(start, cap, { onState, onRefusal }) {
    while (!this.#isAbandoned) {
      const wasKnown = this.#state !== null;
      const reply = await this.#nextState(start, cap).catch(asServerError);
      if (reply instanceof Error) {
        if (this.#isAbandoned) return;
        if (reply.code === "question_gone") [this.#state, start] = [null, "show"];
        else if (reply.code !== "unreachable" && reply.code !== "busy") return onRefusal(reply);
        await pause(RETRY_MS);
        continue;
      }
      this.#state = reply;
      // A run that was abandoned before it knew the question's id has yet to stop the question.
      if (this.#isAbandoned) return wasKnown ? undefined : this.#stopIfWanted();
      onState(reply);
      if (!isUnderWay(reply)) return;
      await pause(POLL_MS);
    }
  }

  /** Has the server stop. The states go on until it has. */
  stop() {
    this.#stopIsWanted = true;
  }

  /** Ends the reports. The server goes on with the question unless `stop` was called first. */
  abandon() {
    this.#isAbandoned = true;
    this.#stopIfWanted();
  }

  /** Tells the server that the tab is closing or reloading. */
  leave() {
    if (this.#state && isUnderWay(this.#state)) this.#server.leave(this.#state.id);
  }

  /**
   * @param {Start} start
   * @param {number | undefined} cap
   */
  #nextState(start, cap) {
    if (!this.#state) return this.#server.ask(this.question, start, cap);
    const { id } = this.#state;
    return this.#stopIsWanted ? this.#server.stop(id) : this.#server.poll(id);
  }

  #stopIfWanted() {
    if (!this.#stopIsWanted || !this.#state || !isUnderWay(this.#state)) return;
    this.#server.stop(this.#state.id).catch(asServerError);
  }
}
