// The page's only way to the server: one method for each route.

/** @import {Allowance, Profile, Question, Start, State} from "./types.js" */
/** @import {Completion, Status, Upload} from "./types.js" */

/** @typedef {"connected" | "unreachable" | "refused"} Link "refused" means a wrong token. */

// The server answers every call within seconds, so a much longer silence means that it is frozen.
const PATIENCE_MS = 30_000;

/** A call that the server refused or did not answer. The message is a sentence for the user. */
export class ServerError extends Error {
  /**
   * @param {string} message
   * @param {string} code The server's code for the refusal, or "unreachable".
   * @param {string[]} columns The headings of a file that could not be read as it was.
   */
  constructor(message, code, columns = []) {
    super(message);
    this.code = code;
    this.columns = columns;
  }
}

/**
 * Returns a caught ServerError. Anything else is a bug in the page, and is thrown again.
 * @param {unknown} caught
 */
export function asServerError(caught) {
  if (caught instanceof ServerError) return caught;
  throw caught;
}

/** Returns the query that asks for pictures that suit the window. */
function layout() {
  return matchMedia("(max-width: 44rem)").matches ? "?narrow=1" : "";
}

export class Server {
  /** @type {(allowance: Allowance) => void} */
  onAllowance = () => {};
  /** @type {(link: Link) => void} Called after every call, with what its outcome shows. */
  onLink = () => {};
  #headers;

  /** @param {string} token */
  constructor(token) {
    this.#headers = {
      // A mistyped token may hold characters that a header cannot.
      Authorization: `Bearer ${encodeURIComponent(token)}`,
      // The server tells tabs apart, so that Stop in one leaves the question running in another.
      "X-Tab": crypto.randomUUID().replaceAll("-", ""),
    };
  }

  /** @returns {Promise<Status>} */
  status() {
    return this.#json("status");
  }

  /**
   * @param {string} text
   * @param {"store" | "service"} where Asking the service may cost a request.
   * @returns {Promise<Completion>}
   */
  complete(text, where) {
    return this.#post("complete", { text, service: where === "service" });
  }

  /**
   * @param {string} key
   * @returns {Promise<Profile>}
   */
  profile(key) {
    return this.#post("person", { key });
  }

  /**
   * @param {Blob | string} content
   * @param {Record<string, string>} reading The file's name and the columns to read.
   * @returns {Promise<Upload>}
   */
  upload(content, reading) {
    return this.#json(`groups?${new URLSearchParams(reading)}`, {
      method: "POST",
      headers: { "Content-Type": "application/octet-stream" },
      body: content,
    });
  }

  /**
   * @param {Question} question
   * @param {Start} start
   * @param {number | undefined} cap
   * @returns {Promise<State>}
   */
  ask(question, start, cap) {
    return this.#post(`questions${layout()}`, { ...question, start, cap });
  }

  /**
   * @param {string} id
   * @returns {Promise<State>}
   */
  poll(id) {
    return this.#json(`questions/${id}${layout()}`);
  }

  /**
   * @param {string} id
   * @returns {Promise<State>}
   */
  stop(id) {
    return this.#post(`questions/${id}/stop${layout()}`, {});
  }

  /**
   * Has the server stop a question soon, unless a reloaded page picks it up. It works while the tab
   * closes. A failure is ignored, because the server also stops a question that nobody polls.
   * @param {string} id
   */
  leave(id) {
    this.#post(`questions/${id}/leave`, {}, { keepalive: true }).catch(asServerError);
  }

  /**
   * @param {string} id
   * @param {string} name
   */
  download(id, name) {
    return this.#call(`questions/${id}/download/${name}`, {}, (response) => response.blob());
  }

  /**
   * @param {string} route
   * @param {object} body
   * @param {RequestInit} options
   */
  #post(route, body, options = {}) {
    const headers = { "Content-Type": "application/json" };
    return this.#json(route, { ...options, method: "POST", headers, body: JSON.stringify(body) });
  }

  /**
   * @param {string} route
   * @param {RequestInit} options
   */
  async #json(route, options = {}) {
    const reply = await this.#call(route, options, (response) => response.json());
    if (reply.allowance) this.onAllowance(reply.allowance);
    return reply;
  }

  /**
   * @template T
   * @param {string} route
   * @param {RequestInit} options
   * @param {(response: Response) => Promise<T>} read
   * @returns {Promise<T>}
   */
  async #call(route, options, read) {
    let refusal;
    try {
      const response = await fetch(`/api/${route}`, {
        ...options,
        headers: { ...options.headers, ...this.#headers },
        signal: AbortSignal.timeout(PATIENCE_MS),
      });
      if (response.ok) {
        const body = await read(response);
        this.onLink("connected");
        return body;
      }
      refusal = await response.json();
    } catch {
      this.onLink("unreachable");
      throw new ServerError("wormpath is not answering.", "unreachable");
    }
    this.onLink(refusal.code === "token" ? "refused" : "connected");
    throw new ServerError(refusal.error, refusal.code, refusal.columns);
  }
}
