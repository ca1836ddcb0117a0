// The buttons that save an answer as files. A plain link would not do, because it cannot send the
// token in a header.

import { button, element, setText } from "./dom.js";
import { asServerError } from "./server.js";

/** @import {Server} from "./server.js" */
/** @import {State} from "./types.js" */

/** @type {Record<string, string | undefined>} */
const LABELS = {
  "report.html": "Report (HTML)",
  "picture.svg": "Picture (SVG)",
  "answer.csv": "Table (CSV)",
  "pairs.csv": "All pairs (CSV)",
};

// The browser reads the file only after the click has been handled.
const KEEP_FILE_MS = 60_000;

/**
 * @param {Server} server
 * @param {State} state
 */
export function downloadButtons(server, state) {
  if (state.downloads.length === 0) return null;
  const problem = element("p", { class: "problem", role: "alert" });
  /** @param {string} name */
  const save = async (name) => {
    const file = await server.download(state.id, name).catch(asServerError);
    setText(problem, file instanceof Error ? `${file.message} Nothing was saved.` : "");
    if (file instanceof Error) return;
    const href = URL.createObjectURL(file);
    element("a", { href, download: `wormpath-${state.kind}-${name}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEEP_FILE_MS);
  };
  return element(
    "div",
    { class: "actions downloads", role: "group", "aria-label": "Download" },
    element("span", { class: "label" }, "Download"),
    ...state.downloads.map((name) => button(LABELS[name] ?? name, () => save(name))),
    problem,
  );
}
