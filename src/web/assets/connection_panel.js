// Explains that the server has gone away or refuses the page's token, and takes the address of a
// restarted server without losing the question.

import { announce, byId, setText } from "./dom.js";

/** @import {Link} from "./server.js" */

const TROUBLES = {
  unreachable: {
    heading: "wormpath is not answering",
    advice:
      "It may have been closed. Everything that it fetched is saved, and this page keeps trying. " +
      "If it is started again, paste its new address here to keep your question.",
  },
  refused: {
    heading: "This address is out of date or incomplete",
    advice:
      "wormpath prints a new address each time it starts, with a token that keeps others out. " +
      "Paste the latest one here. Your question is kept.",
  },
  missing: {
    heading: "This address lacks its token",
    advice:
      "wormpath prints an address when it starts, with a token that keeps others out. " +
      "Paste the whole address here, including the part after “?token=”.",
  },
};

export class ConnectionPanel {
  #panel = byId("connection", HTMLElement);
  /** @type {Link | "missing"} */
  #link = "connected";

  constructor() {
    const address = byId("new-address", HTMLInputElement);
    byId("reconnect", HTMLFormElement).addEventListener("submit", (event) => {
      event.preventDefault();
      const server = serverAt(address.value);
      if (server) return moveTo(server);
      const example = `${location.origin}/?token=…`;
      setText(byId("new-address-problem", HTMLElement), `The address looks like ${example}`);
    });
  }

  /** @param {Link | "missing"} link "missing" means that the page's address has no token. */
  show(link) {
    if (link === this.#link) return;
    this.#link = link;
    this.#panel.hidden = link === "connected";
    document.body.classList.toggle("disconnected", link !== "connected");
    if (link === "connected") return announce("wormpath is answering again.");
    byId("starting", HTMLElement).hidden = true;
    setText(byId("connection-heading", HTMLElement), TROUBLES[link].heading);
    setText(byId("connection-advice", HTMLElement), TROUBLES[link].advice);
    this.#panel.scrollIntoView({ block: "nearest" });
  }
}

/**
 * Returns a pasted address if it has a token and is on this computer. The question must not be
 * sent anywhere else.
 * @param {string} text
 */
function serverAt(text) {
  if (!URL.canParse(text.trim())) return null;
  const url = new URL(text.trim());
  const isLocal = url.protocol === "http:" && ["127.0.0.1", "localhost"].includes(url.hostname);
  return isLocal && url.searchParams.get("token") ? url : null;
}

/** @param {URL} server */
function moveTo(server) {
  const query = new URLSearchParams(location.search);
  query.set("token", server.searchParams.get("token") ?? "");
  if (server.origin !== location.origin) return location.assign(`${server.origin}/?${query}`);
  // Keeping the history entry's state keeps the reload from spending requests.
  history.replaceState(history.state, "", `/?${query}`);
  location.reload();
}
