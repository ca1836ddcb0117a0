import assert from "node:assert/strict";
import { test } from "node:test";

import { TOWN } from "./support/networks.mjs";
import { suite } from "./support/suite.mjs";
import { World } from "./support/world.mjs";

suite("Completing names", (open) => {
  test("each key asks the store, and only a pause asks the service", async (t) => {
    const world = await World.ofService(t, { follows: TOWN });
    const tab = await open(t, world.url());
    // The page's timers stand still, so the keys count as fast however slow the machine is.
    await tab.page.clock.install();
    await tab.page.clock.pauseAt(Date.now() + 3_600_000);
    const lastLookUp = tab.page.waitForResponse((response) => {
      return response.request().postDataJSON()?.text === "cleo";
    });
    await tab.from.pressSequentially("cleo");
    await (await lastLookUp).finished();
    assert.deepEqual(world.gate.requests, []);

    await tab.page.clock.resume();
    await tab.page.getByRole("option", { name: "cleo.example" }).click();
    assert.equal(await tab.from.inputValue(), "cleo.example");
    assert.equal(world.gate.requests.length, 1);
    await tab.reads("Requests made", 1);
  });

  test("stored names are offered for no request, and the keyboard chooses one", async (t) => {
    const world = await World.ofService(t, { follows: TOWN });
    const tab = await open(t, world.url({ source: "ann.example", target: "dee.example", all: 1 }));
    await tab.answers(/3 hops/);
    const spent = world.gate.requests.length;
    const options = tab.page.getByRole("option");
    await tab.to.fill("c");
    await tab.shows(options, /cy\.example/);
    await tab.shows(options, /cleo\.example/);
    assert.equal(await tab.to.getAttribute("aria-expanded"), "true");
    await tab.to.press("Escape");
    assert.equal(await tab.to.getAttribute("aria-expanded"), "false");

    await tab.to.fill("cl");
    await tab.shows(options, /^cleo\.example/);
    await tab.to.press("ArrowDown");
    const active = await tab.to.getAttribute("aria-activedescendant");
    assert.equal(active, await options.first().getAttribute("id"));
    await tab.to.press("Enter");
    assert.equal(await tab.to.inputValue(), "cleo.example");
    assert.equal(world.gate.requests.length, spent);
    await tab.to.press("Enter");
    await tab.answers(/2 hops/);
  });

  test("a late reply for earlier letters is not shown", async (t) => {
    const world = await World.ofGraph(t, TOWN);
    const tab = await open(t, world.url());
    const late = await tab.delayReply("complete", (body) => body.text === "b");
    await tab.from.fill("b");
    await late.isHeld;
    await tab.from.fill("zo");
    await tab.shows(tab.page.getByRole("option"), /^zoe$/);
    await late.deliver();
    assert.deepEqual(await tab.page.getByRole("option").allInnerTexts(), ["zoe"]);
  });
});
