import assert from "node:assert/strict";
import { test } from "node:test";

import { PHONE } from "./support/browser.mjs";
import { TOWN, chain, manyWays } from "./support/networks.mjs";
import { suite } from "./support/suite.mjs";
import { eventually } from "./support/waiting.mjs";
import { World } from "./support/world.mjs";

/** Presses Tab until an element has the focus, which fails if the keyboard cannot reach it. */
async function tabTo(tab, locator) {
  await locator.waitFor();
  for (let presses = 0; presses < 30; presses += 1) {
    if (await locator.evaluate((element) => element === document.activeElement)) return;
    await tab.page.keyboard.press("Tab");
  }
  assert.fail(`The Tab key does not reach ${locator}.`);
}

/** Returns the contrast ratio of two colours that are written as "rgb(1, 2, 3)". */
function contrast(one, other) {
  const luminance = (colour) => {
    const [red, green, blue] = colour.match(/\d+/g).map((part) => (part / 255) ** 2.2);
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  };
  return Math.max(luminance(one) / luminance(other), luminance(other) / luminance(one));
}

suite("Keyboard, phone and dark mode", (open) => {
  test("the keyboard alone asks, opens a card and avoids a person", async (t) => {
    const follows = [...chain("ann", "bo", "dee"), ...chain("ann", "eve", "fay", "dee")];
    const world = await World.ofGraph(t, follows);
    const tab = await open(t, world.url());
    const { keyboard } = tab.page;
    await tab.hasFocusOn(tab.from);
    await keyboard.type("ann");
    await tabTo(tab, tab.to);
    await keyboard.type("dee\n");
    await tabTo(tab, tab.person("ann"));
    await keyboard.press("ArrowRight");
    await keyboard.press("ArrowDown");
    await tab.hasFocusOn(tab.person("bo"));
    await keyboard.press("Enter");
    await tab.hasFocusOn(tab.card);
    await keyboard.press("Escape");
    await tab.hasFocusOn(tab.person("bo"));
    await keyboard.press("Space");
    await tabTo(tab, tab.button("Find a way without them"));
    await keyboard.press("Enter");
    await tab.answers(/3 hops/);
    await tab.hasFocusOn(tab.page.getByRole("region", { name: "Answer" }));
  });

  for (const [device, options] of [["a wide screen", {}], ["a phone", { viewport: PHONE }]]) {
    test(`500 people are legible on ${device}, and can be found and zoomed`, async (t) => {
      const world = await World.ofGraph(t, manyWays(249));
      const tab = await open(t, world.url({ source: "ann", target: "dee", all: 1 }), options);
      await tab.answers(/249/);
      assert.equal((await tab.drawn()).length, 500);
      // The picture takes its opening size in the frame after its first.
      for (let frames = 0; frames < 3; frames += 1) {
        await tab.page.evaluate(() => new Promise(requestAnimationFrame));
      }
      await tab.assertNoSidewaysScrolling();
      const person = tab.person("right200");
      const height = async () => (await person.locator("text").boundingBox()).height;
      const opening = await height();
      assert.ok(opening >= 11);

      await tab.page.getByLabel("Find a name in the picture").fill("right200");
      const [frame, box] = [await tab.picture.boundingBox(), await person.boundingBox()];
      assert.ok(box.y > frame.y && box.y < frame.y + frame.height);
      await tab.press("Zoom in");
      await eventually(async () => assert.ok((await height()) > opening));
      await tab.press("Fit the whole picture");
      assert.ok(await tab.picture.evaluate((whole) => whole.scrollHeight <= whole.clientHeight));
      await tab.reads("Budget left", "No limit");
    });
  }

  test("the names in a picture stand out from their boxes in both colour schemes", async (t) => {
    const world = await World.ofService(t, { follows: TOWN });
    const tab = await open(t, world.url({ source: "ann.example", target: "dee.example" }));
    await tab.answers(/3 hops/);
    const backgrounds = [];
    for (const colorScheme of ["light", "dark"]) {
      await tab.page.emulateMedia({ colorScheme });
      const fills = await tab.picture.getByRole("button").evaluateAll((boxes) => {
        const fillOf = (part) => getComputedStyle(part).fill;
        return boxes.map((box) => [...box.querySelectorAll("rect, text")].map(fillOf));
      });
      const ink = await tab.picture.evaluate((frame) => getComputedStyle(frame).color);
      for (const [box, text] of fills) {
        assert.ok(contrast(box, text === "currentcolor" ? ink : text) >= 4.5, `${text} on ${box}`);
      }
      backgrounds.push(await tab.answer.evaluate((at) => getComputedStyle(at).backgroundColor));
    }
    assert.ok(contrast(...backgrounds) > 10);
  });
});
