// One list of people for a study: pasted names, or a file with a choice of its columns.

import { button, element, fill, isolatedName, setText } from "./dom.js";
import { counted, fileSize } from "./format.js";
import { ReadingChoices } from "./reading_choices.js";
import { asServerError } from "./server.js";
import { recall, remember } from "./upload_memory.js";

/** @import {Server} from "./server.js" */
/** @import {Status, Upload} from "./types.js" */

export class GroupField {
  root;
  #server;
  #maxBytes;
  #label;
  #text;
  #picker = element("input", { type: "file", hidden: "" });
  #pasting;
  #fileTitle = element("p", { class: "file-title" });
  #summary = element("p", { class: "note", role: "status" });
  #choices = new ReadingChoices(() => this.#file && this.#upload(this.#file));
  #fileBox;
  #problem;
  /** @type {File | null} */
  #file = null;
  /** The server's id for the list in the file box. After a reload, the file itself is gone. */
  #fileId = "";
  /** Counts the uploads, so that the reply to an earlier one can be ignored. */
  #turn = 0;

  /**
   * @param {string} id
   * @param {Server} server
   * @param {Status} status
   */
  constructor(id, server, status) {
    this.#server = server;
    this.#maxBytes = status.limits.upload_bytes;
    this.#label = element("label", { for: id });
    this.#problem = element("p", { id: `${id}-problem`, class: "problem", role: "alert" });
    const orList = status.kind === "api" ? ", or the address of a list" : "";
    this.#text = element("textarea", {
      id,
      rows: "5",
      spellcheck: "false",
      placeholder: `Paste names, one on each line${orList}`,
      "aria-describedby": this.#problem.id,
    });
    const choose = button("Choose a file…", () => this.#picker.click());
    const formats = `Text, CSV or Excel, up to ${fileSize(this.#maxBytes)}`;
    const hint = element("span", { class: "note" }, formats);
    const actions = element("p", { class: "actions" }, choose, hint);
    this.#pasting = element("div", {}, this.#text, actions);
    const remove = button("Remove", () => {
      this.write(null);
      this.#text.focus();
    });
    const head = element("div", { class: "panel-head" }, this.#fileTitle, remove);
    this.#fileBox = element("div", { class: "file-box", tabindex: "-1" }, head, this.#choices.root);
    const parts = [this.#label, this.#pasting, this.#fileBox, this.#picker];
    this.root = element("div", { class: "group-field" }, ...parts, this.#summary, this.#problem);

    this.#text.addEventListener("input", () => {
      setText(this.#summary, "");
      setText(this.#problem, "");
    });
    this.#picker.addEventListener("change", () => this.#take(this.#picker.files?.[0]));
    this.root.addEventListener("dragover", (event) => {
      if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
    });
    this.root.addEventListener("drop", (event) => {
      if (event.dataTransfer?.files.length) event.preventDefault();
      this.#take(event.dataTransfer?.files[0]);
    });
    this.write(null);
  }

  /** @param {string} label */
  setLabel(label) {
    setText(this.#label, label);
  }

  /** @param {string | null} id Shows the list that the server has under this id, or none. */
  write(id) {
    if (id && id === this.#fileId) return;
    const earlier = id ? recall(id) : null;
    this.#turn += 1;
    this.#file = null;
    this.#fileId = id && !earlier?.text ? id : "";
    this.#text.value = earlier?.text ?? "";
    setText(this.#problem, "");
    this.#showFile(this.#fileId ? (earlier?.fileName ?? "A list that was given earlier") : "");
    setText(this.#summary, earlier?.summary ?? "");
  }

  /** Gives the list to the server and returns its id, or points out a problem and returns null. */
  async read() {
    if (this.#fileId && !this.#file) return this.#fileId;
    const content = this.#file ?? this.#text.value;
    if (content === "") setText(this.#problem, "Paste some names, or choose a file.");
    const id = content === "" ? null : await this.#upload(content);
    if (!id) (this.#file ? this.#fileBox : this.#text).focus();
    return id;
  }

  /** @param {File | undefined} file */
  #take(file) {
    if (!file) return;
    this.#file = file;
    // Clearing the picker lets the user choose the same file again after correcting it.
    this.#picker.value = "";
    this.#showFile(file.name);
    this.#fileBox.focus();
    this.#upload(file);
  }

  /** @param {string} name An empty name brings back the box for pasting. */
  #showFile(name) {
    this.#pasting.hidden = name !== "";
    this.#fileBox.hidden = name === "";
    fill(this.#fileTitle, isolatedName(name));
    this.#choices.reset(this.#file?.name ?? "");
  }

  /** @param {File | string} content */
  async #upload(content) {
    const turn = ++this.#turn;
    const isFile = content instanceof File;
    this.#fileId = "";
    setText(this.#summary, "");
    if (new Blob([content]).size > this.#maxBytes) {
      const limit = fileSize(this.#maxBytes);
      setText(this.#problem, `This is larger than ${limit}. Keep only the names in it.`);
      return null;
    }
    setText(this.#problem, "");
    setText(this.#summary, "Reading…");
    const reading = isFile ? { name: content.name, ...this.#choices.values } : {};
    const reply = await this.#server.upload(content, reading).catch(asServerError);
    if (turn !== this.#turn) return null;
    if (isFile) this.#choices.offer(reply.columns);
    if (reply instanceof Error) {
      setText(this.#summary, "");
      setText(this.#problem, reply.message);
      return null;
    }
    const summary = summarize(reply);
    setText(this.#summary, summary);
    remember(reply.id, isFile ? { fileName: content.name, summary } : { text: content, summary });
    if (isFile) this.#fileId = reply.id;
    return reply.id;
  }
}

/** @param {Upload} upload */
function summarize({ groups, notices }) {
  const names = groups.reduce((sum, group) => sum + group.names, 0);
  const split = groups.length > 1 ? ` in ${counted(groups.length, "group")}` : "";
  const size = groups[0]?.address ? "A list on the service." : `${counted(names, "name")}${split}.`;
  return [size, ...notices].join(" ");
}
