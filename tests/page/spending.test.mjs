import assert from "node:assert/strict";
import { test } from "node:test";

import { ROAD, SLOW_PROOF, TOWN } from "./support/networks.mjs";
import { suite } from "./support/suite.mjs";
import { World } from "./support/world.mjs";

const ALONG_THE_ROAD = { source: "stop1.example", target: "stop12.example" };
const ANN_TO_DEE = { source: "ann.example", target: "dee.example" };

suite("Spending requests", (open) => {
  test("a search shows its requests, its best path and its bound", async (t) => {
    const world = await World.ofService(t, { follows: SLOW_PROOF });
    // The store then knows a path from ann to dee, and does not know that it is the shortest.
    await world.storeLinks("ann", "bo", "cy", "cleo", "dee");
    world.gate.allow(2);
    const tab = await open(t, world.url(ANN_TO_DEE));
    await world.gate.holding();
    await tab.reads("Requests spent", /^[1-9]/);
    await tab.reads("Best path so far", "4 hops");
    await tab.reads("None is shorter than", /^[123] hops?$/);
    await tab.shows(tab.progress.getByRole("list"), /ann.*bo.*cy.*cleo.*dee/s);
    world.gate.open();
    await tab.answers(/Proven shortest/);
  });

  test("Stop loses nothing, and Continue goes on", async (t) => {
    const world = await World.ofService(t, { follows: ROAD });
    world.gate.allow(6);
    const tab = await open(t, world.url(ALONG_THE_ROAD));
    await world.gate.holding();
    const answered = world.gate.requests.slice(0, 6);
    await tab.press("Stop");
    await tab.answers(/Stopped/);
    world.gate.open();
    await tab.press("Continue");
    await tab.answers(/11 hops/);
    assert.deepEqual(world.gate.requests.slice(6).filter((url) => answered.includes(url)), []);
  });

  test("a question pauses at its cap, which the user can raise", async (t) => {
    const world = await World.ofService(t, { follows: ROAD });
    const tab = await open(t, world.url());
    await tab.cap.fill("3");
    await tab.ask(ALONG_THE_ROAD.source, ALONG_THE_ROAD.target);
    await tab.answers(/cap of 3 requests/);
    assert.equal(world.gate.requests.length, 3);
    await tab.press("Continue");
    await tab.answers(/6 requests spent/);
    await tab.cap.fill("200");
    await tab.press("Continue");
    await tab.answers(/11 hops/);
  });

  test("the run's budget counts down, and then nothing can spend more", async (t) => {
    const world = await World.ofService(t, { follows: ROAD, serve: ["--budget", 4] });
    const tab = await open(t, world.url());
    await tab.reads("Budget left", 4);
    await tab.ask(ALONG_THE_ROAD.source, ALONG_THE_ROAD.target);
    await tab.answers(/budget .* is spent/);
    await tab.reads("Budget left", 0);
    assert.equal(await tab.button("Continue").count(), 0);
    assert.equal(world.gate.requests.length, 4);
  });

  test("a wait for quota is shown, and can be stopped", async (t) => {
    const world = await World.ofService(t, { follows: ROAD, serve: ["--rate", "4/1h"] });
    const tab = await open(t, world.url());
    await tab.reads("Quota left", 4);
    await tab.ask(ALONG_THE_ROAD.source, ALONG_THE_ROAD.target);
    await tab.shows(tab.progress, /Waiting for the service’s quota.* in \d+ minutes/);
    await tab.reads("Quota left", /^0/);
    await tab.press("Stop");
    await tab.answers(/Stopped/);
    assert.equal(world.gate.requests.length, 4);
  });

  test("Back, Forward and Reload cost no request, also for an unfinished question", async (t) => {
    const world = await World.ofService(t, { follows: [...TOWN, ...ROAD] });
    const tab = await open(t, world.url(ANN_TO_DEE));
    await tab.answers(/3 hops/);
    await tab.cap.fill("3");
    await tab.ask(ALONG_THE_ROAD.source, ALONG_THE_ROAD.target);
    await tab.answers(/cap of 3/);
    const spent = world.gate.requests.length;
    await tab.page.reload();
    await tab.button("Continue").waitFor();
    assert.equal(await tab.cap.inputValue(), "3");
    await tab.page.goBack();
    await tab.answers(/3 hops/);
    assert.equal(await tab.from.inputValue(), "ann.example");
    await tab.page.goForward();
    await tab.button("Continue").waitFor();
    assert.equal(world.gate.requests.length, spent);
  });

  test("a new question stops the old one, whose late reply is not shown", async (t) => {
    const world = await World.ofService(t, { follows: [...TOWN, ...ROAD] });
    const tab = await open(t, world.url());
    const late = await tab.delayReply("questions", (body) => body.target === "cy.example");
    await tab.ask("ann.example", "cy.example");
    await late.isHeld;
    await tab.ask("ann.example", "dee.example");
    await tab.answers(/3 hops/);
    await late.deliver();
    assert.match(await tab.answer.innerText(), /3 hops/);

    world.gate.allow(0);
    await tab.ask(ALONG_THE_ROAD.source, ALONG_THE_ROAD.target);
    await world.gate.holding();
    await tab.page.goBack();
    await tab.answers(/3 hops/);
    await world.gate.abandoned();
    await tab.page.goForward();
    await tab.answers(/Stopped/);
  });
});
