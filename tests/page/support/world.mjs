// Everything on the server's side of one test: a mock, a gate before it, a store and
// `wormpath serve`. All of it is on loopback, and is removed when the test ends.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";

import { cleanUpAfter } from "./cleanup.mjs";
import { Gate } from "./gate.mjs";
import { Program } from "./program.mjs";

export class World {
  gate = new Gate();
  /** The address that `wormpath serve` printed, with its token. */
  address;
  #folder = mkdtempSync(path.join(os.tmpdir(), "wormpath-page-"));
  #programs = [];
  #source = [];
  #serveFlags = [];
  #server;

  /**
   * Serves a network through the mock. Without `follows`, the `mock` flags must generate one.
   * `context` is a test's, or anything else with an `after` method.
   */
  static async ofService(context, { follows, dialect = "bluesky", mock = [], serve = [] }) {
    const world = new World(context);
    const graph = follows ? ["--graph", world.#writeGraph(follows)] : [];
    const service = world.#start("wormpath-mock", [...graph, "--dialect", dialect, ...mock]);
    const baseUrl = await world.gate.start(await service.address());
    const store = path.join(world.#folder, "store.sqlite");
    world.#source = ["--api", dialect, "--base-url", baseUrl, "--store", store];
    await world.startServer(serve.includes("--rate") ? serve : [...serve, "--rate", "30000/5m"]);
    return world;
  }

  /** Serves a network from a file, with no service. */
  static async ofGraph(context, follows) {
    const world = new World(context);
    world.#source = ["--graph", world.#writeGraph(follows)];
    await world.startServer([]);
    return world;
  }

  constructor(context) {
    cleanUpAfter(context, async () => {
      await Promise.all(this.#programs.map((program) => program.end()));
      this.gate.stop();
      rmSync(this.#folder, { recursive: true });
    });
  }

  /** Starts `wormpath serve`. After the first time, it has the same port and a new token. */
  async startServer(flags = this.#serveFlags) {
    this.#serveFlags = flags;
    this.#server = this.run("serve", "--port", this.address?.port ?? 0, ...flags);
    this.address = await this.#server.address();
  }

  /** Ends the server as Ctrl-C would. */
  stopServer() {
    return this.#server.end("SIGINT");
  }

  /** Starts a command of wormpath on the same source and store. */
  run(command, ...flags) {
    return this.#start("wormpath", [command, ...this.#source, ...flags]);
  }

  /** Stores each link along a chain of `bluesky` accounts, and as little else as it can. */
  async storeLinks(...names) {
    for (const [at, name] of names.slice(1).entries()) {
      await this.run("path", `${names[at]}.example`, `${name}.example`).exited;
    }
  }

  /** Returns the page's address, with more members in its query. */
  url(query = {}) {
    const more = new URLSearchParams(query).toString();
    return more ? `${this.address}&${more}` : String(this.address);
  }

  #start(name, flags) {
    const program = new Program(name, flags, { XDG_DATA_HOME: this.#folder });
    this.#programs.push(program);
    return program;
  }

  #writeGraph(follows) {
    const file = path.join(this.#folder, "network.csv");
    const cell = (name) => `"${name.replaceAll('"', '""')}"`;
    const rows = follows.map((pair) => pair.map(cell).join(","));
    writeFileSync(file, ["source,target", ...rows, ""].join("\n"));
    return file;
  }
}
