import assert from "node:assert/strict";
import { test } from "node:test";

import { ROAD, TOWN } from "./support/networks.mjs";
import { suite } from "./support/suite.mjs";
import { World } from "./support/world.mjs";

const ALONG_THE_ROAD = { source: "stop1.example", target: "stop12.example" };
const REFUSED = /status of 401/;

async function paste(tab, address) {
  await tab.page.getByLabel("The address that wormpath printed").fill(String(address));
  await tab.press("Connect");
}

suite("Losing the server", (open) => {
  test("a missing or wrong token is explained, and the right address mends it", async (t) => {
    const world = await World.ofService(t, { follows: TOWN });
    const question = "source=ann.example&target=dee.example";
    const tab = await open(t, `${world.address.origin}/?${question}`, { expected: REFUSED });
    const alerts = tab.page.getByRole("alert");
    await tab.shows(alerts, /lacks its token/);
    await tab.page.goto(`${world.address.origin}/?token=wr%C3%B6ng%E2%80%A6&${question}`);
    await tab.shows(alerts, /out of date/);
    assert.equal(await tab.from.isVisible(), false);
    await paste(tab, "http://elsewhere.example/?token=1");
    await tab.shows(alerts, /The address looks like/);
    assert.deepEqual(world.gate.requests, []);
    await paste(tab, world.address);
    await tab.answers(/3 hops/);
  });

  test("a search goes on by itself after a break in the connection", async (t) => {
    const world = await World.ofService(t, { follows: ROAD });
    world.gate.allow(2);
    const tab = await open(t, world.url(ALONG_THE_ROAD));
    await tab.reads("Requests spent", /\d/);
    await tab.page.context().setOffline(true);
    await tab.shows(tab.page.getByRole("alert"), /not answering/);
    world.gate.open();
    await tab.page.context().setOffline(false);
    await tab.answers(/11 hops/);
    await tab.page.locator("#connection").waitFor({ state: "hidden" });
  });

  test("after a restart, the new address keeps the question and what was fetched", async (t) => {
    const world = await World.ofService(t, { follows: ROAD });
    world.gate.allow(6);
    const tab = await open(t, world.url(ALONG_THE_ROAD), { expected: /status of (401|503)/ });
    await tab.reads("Requests spent", /\d/);
    await world.gate.holding();
    await world.stopServer();
    await tab.shows(tab.page.getByRole("alert"), /not answering/);
    world.gate.open();
    const spent = world.gate.requests.length;
    await world.startServer();
    await tab.shows(tab.page.getByRole("alert"), /out of date/);
    await paste(tab, world.address);
    await tab.answers(/what the store has/);
    assert.equal(world.gate.requests.length, spent);
    await tab.press("Continue");
    await tab.answers(/11 hops/);
  });

  test("after a restart, pasted names are still there to be sent again", async (t) => {
    const world = await World.ofGraph(t, TOWN);
    const tab = await open(t, world.url(), { expected: /status of (401|410)/ });
    await tab.chooseStudy("Separation");
    await tab.page.getByLabel("Names").fill("ann\nbo\ncy");
    await tab.press("Run the study");
    await tab.answers(/Every pair proven/);
    await world.stopServer();
    await world.startServer();
    await paste(tab, world.address);
    await tab.answers(/could not be answered/);
    await tab.press("Run the study");
    await tab.answers(/Every pair proven/);
  });

  test("a service that refuses wormpath is reported, with a way to try again", async (t) => {
    const world = await World.ofService(t, { follows: TOWN, mock: ["--token", "secret"] });
    const tab = await open(t, world.url({ source: "ann.example", target: "dee.example" }));
    await tab.answers(/refused/);
    await tab.button("Try again").waitFor();
  });
});
