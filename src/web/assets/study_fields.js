// The part of the form that describes a study: its kind, its people and its sampling.

import { SETTINGS } from "./address.js";
import { byId, setText } from "./dom.js";
import { GroupField } from "./group_field.js";

/** @import {Server} from "./server.js" */
/** @import {Setting, Status, StudyKind, StudyQuestion} from "./types.js" */

export class StudyFields {
  #kind = radios("kind");
  /** Its value is the number of lists that the study has. */
  #listCount = radios("lists");
  #lists;

  /**
   * @param {Server} server
   * @param {Status} status
   */
  constructor(server, status) {
    this.#lists = ["first-list", "second-list"].map((id) => new GroupField(id, server, status));
    byId("groups", HTMLElement).append(...this.#lists.map((list) => list.root));
    byId("everyone-choice", HTMLElement).hidden = !status.can_study_everyone;
    setText(byId("everyone-label", HTMLElement), status.everyone);
    byId("study-people", HTMLElement).addEventListener("change", () => this.#showWhatApplies());
    byId("study-kind", HTMLElement).addEventListener("change", () => {
      // The two kinds measure precision in different units.
      settingBox("precision").value = "";
      this.#showWhatApplies();
    });
  }

  /** @param {StudyQuestion | null} question */
  write(question) {
    this.#kind.value = question?.kind ?? "separation";
    this.#listCount.value = String(question?.groups.length ?? 1);
    this.#lists.forEach((list, index) => list.write(question?.groups[index] ?? null));
    for (const name of SETTINGS) {
      const value = question?.[name];
      settingBox(name).value = value === undefined ? "" : String(scaled(value, this.#unit(name)));
    }
    if (SETTINGS.some((name) => settingBox(name).value)) {
      byId("study-settings", HTMLDetailsElement).open = true;
    }
    this.#showWhatApplies();
  }

  /**
   * Returns the question, or points out a problem and returns null.
   * @returns {Promise<StudyQuestion | null>}
   */
  async read() {
    /** @type {StudyQuestion} */
    const question = { kind: /** @type {StudyKind} */ (this.#kind.value), groups: [] };
    for (const name of SETTINGS) {
      const box = settingBox(name);
      if (box.disabled || box.value === "") continue;
      question[name] = scaled(box.valueAsNumber, 1 / this.#unit(name));
    }
    for (const list of this.#lists.slice(0, Number(this.#listCount.value))) {
      const id = await list.read();
      if (!id) return null;
      question.groups.push(id);
    }
    return question;
  }

  /**
   * Returns what a setting is multiplied by for its box, since shares are typed as percentages.
   * @param {Setting} name
   */
  #unit(name) {
    return name === "precision" && this.#kind.value === "brokers" ? 100 : 1;
  }

  #showWhatApplies() {
    const count = Number(this.#listCount.value);
    this.#lists.forEach((list, index) => {
      list.root.hidden = index >= count;
      list.setLabel(index > 0 ? "Second list" : count > 1 ? "First list" : "Names");
    });
    const isBrokers = this.#kind.value === "brokers";
    setText(byId("precision-label", HTMLElement), `Precision (± ${isBrokers ? "%" : "hops"})`);
    settingBox("top").disabled = !isBrokers;
  }
}

/** @param {string} name */
function radios(name) {
  return /** @type {RadioNodeList} */ (byId("question", HTMLFormElement).elements.namedItem(name));
}

/** @param {Setting} name */
function settingBox(name) {
  return byId(name, HTMLInputElement);
}

/**
 * Multiplies without showing binary rounding, which would turn 7% into 7.000000000000001.
 * @param {number} value
 * @param {number} factor
 */
function scaled(value, factor) {
  return factor === 1 ? value : Number((value * factor).toPrecision(12));
}
