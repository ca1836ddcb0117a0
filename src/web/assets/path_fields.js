// The part of the form that names the two ends of a path.

import { byId } from "./dom.js";
import { NameBox } from "./name_box.js";
import { Suggester } from "./suggester.js";

/** @import {Server} from "./server.js" */
/** @import {PathQuestion, Status} from "./types.js" */

export class PathFields {
  #boxes;
  /** @type {PathQuestion | null} */
  #shown = null;

  /**
   * @param {Server} server
   * @param {Status} status
   * @param {() => void} onSwap
   */
  constructor(server, status, onSwap) {
    /** @param {string} id */
    const box = (id) => new NameBox(byId(id, HTMLInputElement), new Suggester(server, status));
    const [source, target] = [box("source"), box("target")];
    this.#boxes = { source, target };
    if (status.kind === "graph") byId("source", HTMLInputElement).placeholder = "A name";
    byId("swap", HTMLButtonElement).addEventListener("click", () => {
      [source.value, target.value] = [target.value, source.value];
      onSwap();
    });
  }

  /** @param {PathQuestion | null} question */
  write(question) {
    this.#shown = question;
    this.#boxes.source.value = question?.source ?? "";
    this.#boxes.target.value = question?.target ?? "";
  }

  /**
   * Returns the question, or points out an empty box and returns null.
   * @returns {PathQuestion | null}
   */
  read() {
    const { source, target } = this.#boxes;
    const empty = [source, target].find((box) => !box.value);
    if (empty) {
      empty.showProblem("Type a name here.");
      empty.focus();
      return null;
    }
    // All paths cost more than one, so the wish for them lasts only while the people stay the same.
    const ends = [source.value, target.value];
    const shown = this.#shown;
    const all = shown?.all && ends.includes(shown.source) && ends.includes(shown.target);
    return { kind: "path", source: source.value, target: target.value, all: all ?? false };
  }

  /** @param {"source" | "target"} end */
  markMissing(end) {
    this.#boxes[end].showProblem("Nobody was found by this name.");
  }
}
