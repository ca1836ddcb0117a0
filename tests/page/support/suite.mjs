// Gives a file of tests one Chromium to share, since starting it takes longer than most tests.

import { after, before, describe } from "node:test";

import { Browser } from "./browser.mjs";

/** `define` declares the tests. It receives a function that does what Browser.open does. */
export function suite(name, define) {
  describe(name, () => {
    let browser;
    before(async () => (browser = await Browser.launch()));
    after(() => browser.close());
    define((...parameters) => browser.open(...parameters));
  });
}
