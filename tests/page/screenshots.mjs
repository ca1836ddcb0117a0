// Photographs every state of the page, wide and at a phone's width, in light and in dark, for a
// person to look over. `./run test-page --screenshots [PATTERN]` runs it. docs/page.png is
// readme-wide-light.png, reduced to 256 colours.

import { mkdirSync } from "node:fs";
import path from "node:path";

import { Browser, PHONE, WIDE } from "./support/browser.mjs";
import { ROOT } from "./support/program.mjs";
import { SCENES } from "./support/scenes.mjs";

const FOLDER = path.join(ROOT, "build/screenshots");

/** Plays one scene at one width. A scene calls `shoot` for each state that it reaches. */
async function play(browser, scene, [device, viewport]) {
  const cleanups = [];
  const context = { after: (cleanup) => cleanups.unshift(cleanup) };
  const open = (url) => browser.open(context, url, { viewport, expected: /status of 4/ });
  const shoot = async ({ page }, state, { fullPage = true } = {}) => {
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      const file = path.join(FOLDER, `${state}-${device}-${colorScheme}.png`);
      // The top bar follows the window, so a picture of the whole page has to start at its top.
      if (fullPage) await page.evaluate(() => scrollTo(0, 0));
      await page.screenshot({ path: file, fullPage, animations: "disabled" });
    }
  };
  try {
    await scene({ context, open, shoot });
  } finally {
    for (const cleanup of cleanups) await cleanup();
  }
}

const wanted = new RegExp(process.argv[2] ?? "");
mkdirSync(FOLDER, { recursive: true });
const browser = await Browser.launch();
try {
  for (const [name, scene] of Object.entries(SCENES).filter(([key]) => wanted.test(key))) {
    console.log(name);
    for (const size of [["wide", WIDE], ["phone", PHONE]]) await play(browser, scene, size);
  }
} finally {
  await browser.close();
}
console.log(`The screenshots are in ${FOLDER}.`);
