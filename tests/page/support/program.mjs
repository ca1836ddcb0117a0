// Runs the built programs as child processes. WORMPATH_BUILD names the folder that has them.

import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const BUILD = process.env.WORMPATH_BUILD ?? path.join(ROOT, "build");

export class Program {
  #child;
  #errors = "";
  /** Resolves to the exit code. */
  exited;
  /** Resolves to the first line of standard output, which for a server is its address. */
  firstLine;

  constructor(name, flags, environment = {}) {
    this.#child = spawn(path.join(BUILD, name), flags.map(String), {
      env: { PATH: process.env.PATH, ...environment },
      stdio: ["ignore", "pipe", "pipe"],
    });
    this.#child.stderr.on("data", (text) => (this.#errors += text));
    this.exited = once(this.#child, "close").then(([code]) => code);
    const line = once(createInterface(this.#child.stdout), "line").then(([text]) => text);
    this.firstLine = Promise.race([line, this.exited.then(() => null)]);
  }

  /** Returns the address that a server prints when it is ready. */
  async address() {
    const line = await this.firstLine;
    if (line === null) throw new Error(`The server did not start: ${this.#errors}`);
    return new URL(line);
  }

  end(signal = "SIGKILL") {
    this.#child.kill(signal);
    return this.exited;
  }
}
