import assert from "node:assert/strict";
import { test } from "node:test";

import { ROAD, TOWN } from "./support/networks.mjs";
import { suite } from "./support/suite.mjs";
import { World } from "./support/world.mjs";

const ALONG_THE_ROAD = { source: "stop1.example", target: "stop12.example" };
const ANN_TO_DEE = { source: "ann.example", target: "dee.example" };

suite("Sharing the server and the store", (open) => {
  test("two tabs take turns, and each gets its own answer", async (t) => {
    const world = await World.ofService(t, { follows: [...TOWN, ...ROAD] });
    world.gate.allow(2);
    const first = await open(t, world.url(ALONG_THE_ROAD));
    await world.gate.holding();
    const second = await open(t, world.url(ANN_TO_DEE));
    await second.reads("Requests spent", /\d/);
    world.gate.open();
    await first.answers(/11 hops/);
    await second.answers(/3 hops/);
  });

  test("Stop in one tab leaves the same question running in another", async (t) => {
    const world = await World.ofService(t, { follows: ROAD });
    world.gate.allow(2);
    const first = await open(t, world.url(ALONG_THE_ROAD));
    const second = await open(t, world.url(ALONG_THE_ROAD));
    await first.reads("Requests spent", /\d/);
    await second.reads("Requests spent", /\d/);
    await first.press("Stop");
    await first.answers(/Stopped/);
    world.gate.open();
    await second.answers(/11 hops/);
  });

  test("a closed tab's question stops, and holds up no other", async (t) => {
    const world = await World.ofService(t, { follows: [...TOWN, ...ROAD] });
    world.gate.allow(2);
    const closed = await open(t, world.url(ALONG_THE_ROAD));
    await closed.reads("Requests spent", /\d/);
    await world.gate.holding();
    await closed.page.close({ runBeforeUnload: true });
    await world.gate.abandoned();
    world.gate.open();
    const tab = await open(t, world.url(ANN_TO_DEE));
    await tab.answers(/3 hops/);
    await tab.page.goto(world.url(ALONG_THE_ROAD));
    await tab.answers(/no tab was showing/);
  });

  test("a reloaded tab picks up its running question", async (t) => {
    const world = await World.ofService(t, { follows: ROAD });
    world.gate.allow(2);
    const tab = await open(t, world.url(ALONG_THE_ROAD));
    await world.gate.holding();
    // The server waits only seconds for a tab that says goodbye, and a slow reload may take longer.
    await tab.page.evaluate(() => {
      addEventListener("pagehide", (event) => event.stopImmediatePropagation(), { capture: true });
    });
    await tab.page.reload();
    await tab.reads("Requests spent", /^[1-9]/);
    world.gate.open();
    await tab.answers(/11 hops/);
  });

  test("a crawl of the same store in another process causes no wrong answer", async (t) => {
    const world = await World.ofService(t, { follows: ROAD });
    world.gate.allow(4);
    const crawl = world.run("path", "stop12.example", "stop1.example", "--format", "jsonl");
    await world.gate.holding();
    const tab = await open(t, world.url(ALONG_THE_ROAD));
    await tab.reads("Requests spent", /\d/);
    world.gate.open();
    await tab.answers(/11 hops/);
    await tab.answers(/Proven shortest/);
    assert.equal(JSON.parse(await crawl.firstLine).length, 11);
    assert.equal(await crawl.exited, 0);
  });
});
