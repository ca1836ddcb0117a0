// Starts Chromium, and opens tabs that report whatever a page must never do.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

import { cleanUpAfter } from "./cleanup.mjs";
import { ROOT } from "./program.mjs";
import { Tab } from "./tab.mjs";
import { PATIENCE_MS } from "./waiting.mjs";

// scripts/common.sh installs the tools there, to keep them out of the sources.
const { chromium } = createRequire(path.join(ROOT, "build/page-tools/"))("playwright-core");

export const WIDE = { width: 1200, height: 860 };
export const PHONE = { width: 375, height: 740 };

function findChromium() {
  const onPath = process.env.PATH.split(path.delimiter).map((dir) => path.join(dir, "chromium"));
  const found = process.env.WORMPATH_CHROMIUM ?? onPath.find(existsSync);
  if (!found) throw new Error("Install chromium, or name its program in WORMPATH_CHROMIUM.");
  return found;
}

export class Browser {
  #browser;

  static async launch() {
    const launched = new Browser();
    launched.#browser = await chromium.launch({
      executablePath: findChromium(),
      args: [
        "--disable-gpu",
        "--disable-quic",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    });
    return launched;
  }

  /**
   * Opens an address in a tab of its own. When the test ends, the tab must have logged no error,
   * broken no policy and asked no other host for anything. `expected` matches the console
   * messages that the test provokes, such as those for a refused call.
   */
  async open(context, url, { expected = /^$/, ...options } = {}) {
    const profile = await this.#browser.newContext({ viewport: WIDE, ...options });
    profile.setDefaultTimeout(PATIENCE_MS);
    const tab = new Tab(await profile.newPage());
    const faults = [];
    tab.page.on("pageerror", (error) => faults.push(error.stack));
    tab.page.on("dialog", (dialog) => faults.push(`A script opened a ${dialog.type()}.`));
    tab.page.on("console", (message) => {
      // Calls fail in the tests that end or restart their server.
      const isLostCall = /net::ERR_/.test(message.text()) && /\/api\//.test(message.location().url);
      if (!isLostCall && !expected.test(message.text())) faults.push(message.text());
    });
    tab.page.on("request", (request) => {
      if (!/^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url())) faults.push(request.url());
    });
    cleanUpAfter(context, async () => {
      await profile.close();
      assert.deepEqual(faults, []);
    });
    await tab.page.goto(url);
    return tab;
  }

  close() {
    return this.#browser.close();
  }
}
