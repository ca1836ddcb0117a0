// Starts the page, and then keeps asking for the server's status. That keeps the meters current,
// and shows when the server goes away or comes back.

import { ConnectionPanel } from "./connection_panel.js";
import { byId, setText } from "./dom.js";
import { Meters } from "./meters.js";
import { Navigation } from "./navigation.js";
import { pause } from "./pause.js";
import { Server, asServerError } from "./server.js";

/** @import {Status} from "./types.js" */

const STATUS_INTERVAL_MS = 2000;

/**
 * @param {Server} server
 * @param {Status} status
 * @param {string} token
 */
function openWorkspace(server, status, token) {
  const navigation = new Navigation(server, status, token);
  setText(byId("source-name", HTMLElement), status.source + (status.offline ? " (offline)" : ""));
  if (status.kind === "graph") {
    setText(byId("meter-requests-label", HTMLElement), "Requests modelled");
    byId("saving-note", HTMLElement).hidden = true;
  }
  byId("starting", HTMLElement).hidden = true;
  byId("views", HTMLElement).hidden = false;
  byId("workspace", HTMLElement).hidden = false;
  navigation.showAddress();
  const firstBox = byId("source", HTMLInputElement);
  if (!firstBox.value) firstBox.focus();
}

/**
 * @param {string} token
 * @param {ConnectionPanel} connection
 */
async function connect(token, connection) {
  const server = new Server(token);
  const meters = new Meters();
  server.onAllowance = (allowance) => meters.show(allowance);
  server.onLink = (link) => connection.show(link);
  for (let isOpen = false; ; await pause(STATUS_INTERVAL_MS)) {
    const status = await server.status().catch(asServerError);
    if (status instanceof Error) {
      if (status.code === "token") return;
    } else if (!isOpen) {
      isOpen = true;
      openWorkspace(server, status, token);
    }
  }
}

const givenToken = new URLSearchParams(location.search).get("token");
if (givenToken) connect(givenToken, new ConnectionPanel());
else new ConnectionPanel().show("missing");
