// A proxy between wormpath and the mock. It counts the requests and can hold them back, so that a
// test can look at a search that is under way for as long as it likes.

import { once } from "node:events";
import http from "node:http";
import { buffer } from "node:stream/consumers";

import { eventually } from "./waiting.mjs";

export class Gate {
  /** The path and query of every request that has arrived. */
  requests = [];
  /** Changes the text of each reply. */
  rewrite = (body) => body;
  #server = http.createServer((request, response) => this.#admit(request, response));
  #mock;
  #passes = Infinity;
  #held = [];
  #forwarding = 0;

  /** Starts to listen, and returns the address to give to wormpath. */
  async start(mock) {
    this.#mock = mock;
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    return `http://127.0.0.1:${this.#server.address().port}`;
  }

  /** Lets this many more requests through, and holds those after them. */
  allow(count) {
    this.#passes = count;
    this.#pump();
  }

  open() {
    this.allow(Infinity);
  }

  /** Waits until a request is being held, and all that were let through have been answered. */
  holding() {
    return eventually(() => {
      if (this.#held.length === 0) throw new Error("No request is being held.");
      if (this.#forwarding > 0) throw new Error("A reply is still on its way.");
    });
  }

  /** Waits until wormpath has hung up on every request that was being held. */
  abandoned() {
    return eventually(() => {
      if (this.#held.length > 0) throw new Error("A request is still being held.");
    });
  }

  stop() {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  #admit(request, response) {
    this.requests.push(request.url);
    const entry = { request, response };
    this.#held.push(entry);
    response.on("close", () => (this.#held = this.#held.filter((other) => other !== entry)));
    this.#pump();
  }

  #pump() {
    for (; this.#passes > 0 && this.#held.length > 0; this.#passes -= 1) {
      const { request, response } = this.#held.shift();
      this.#forwarding += 1;
      this.#forward(request, response)
        .catch(() => response.destroy())
        .finally(() => (this.#forwarding -= 1));
    }
  }

  async #forward(request, response) {
    const { hostname, port } = this.#mock;
    const { method, url, headers } = request;
    const onward = http.request({ hostname, port, method, path: url, headers });
    const [reply] = await once(request.pipe(onward), "response");
    const body = Buffer.from(this.rewrite((await buffer(reply)).toString()));
    response.writeHead(reply.statusCode, { ...reply.headers, "content-length": body.length });
    response.end(body);
  }
}

/** Returns a Gate.rewrite that gives an account of the `bluesky` dialect a display name. */
export function withDisplayName(handle, displayName) {
  const rename = (_, value) => (value?.handle === handle ? { ...value, displayName } : value);
  return (body) => JSON.stringify(JSON.parse(body, rename));
}
