import assert from "node:assert/strict";
import { test } from "node:test";

import { withDisplayName } from "./support/gate.mjs";
import { TOWN, chain } from "./support/networks.mjs";
import { suite } from "./support/suite.mjs";
import { eventually } from "./support/waiting.mjs";
import { World } from "./support/world.mjs";

const ANN_TO_DEE = { source: "ann.example", target: "dee.example" };
const handles = (...names) => names.map((name) => `${name}.example`);

suite("Asking for a path", (open) => {
  test("the answer says how many hops, how sure, when and by which links", async (t) => {
    const world = await World.ofService(t, { follows: TOWN });
    const tab = await open(t, world.url());
    await tab.shows(tab.page.locator("main"), /Name two people/);
    assert.deepEqual(world.gate.requests, []);
    await tab.ask("ann.example", "cy.example");
    await tab.draws(handles("ann", "bo", "cy"));
    await tab.answers(/Proven shortest/);
    await tab.answers(/2 hops/);
    await tab.answers(/In order: ann.example, bo.example, cy.example/);
    await tab.answers(/follow each other/);
    await tab.answers(/fetched .*\b20\d\d\b/);
    await tab.shows(tab.page.locator("#announcer"), /2 hops/);
    await tab.reads("Requests made", world.gate.requests.length);
    assert.match(await tab.page.title(), /ann\.example.*cy\.example/);
  });

  test("an address asks its path, and one click shows all the shortest", async (t) => {
    const world = await World.ofService(t, { follows: TOWN });
    const tab = await open(t, world.url(ANN_TO_DEE));
    await tab.answers(/3 hops/);
    assert.equal(await tab.from.inputValue(), "ann.example");
    await tab.press("Show all shortest paths");
    await tab.draws(handles("ann", "bo", "cy", "cleo", "dee"));
    await tab.answers(/\b2 (shortest )?paths/);
    await tab.press("Show only one path");
    await eventually(async () => assert.equal((await tab.drawn()).length, 4));
  });

  test("a person's card has their details, and finds a way without them", async (t) => {
    const world = await World.ofService(t, { follows: TOWN });
    world.gate.rewrite = withDisplayName("bo.example", "Bo Diddley");
    const tab = await open(t, world.url(ANN_TO_DEE));
    await tab.person("ann.example").click();
    await tab.shows(tab.card, /ann\.example/);
    assert.equal(await tab.button("Find a way without them").count(), 0);
    await tab.press("Close");

    await tab.person("bo.example").click();
    await tab.shows(tab.card, /Bo Diddley/);
    await tab.reads(/^followers/i, 3);
    await tab.shows(tab.card, /Linked here with .*ann\.example/);
    await tab.press("Find a way without them");
    await tab.draws(handles("ann", "eve", "fay", "gus", "dee"));
    await tab.page.reload();
    await tab.answers(/4 hops/);
    await tab.answers(/network without bo\.example/);
    await tab.press("Allow bo.example again");
    await tab.answers(/3 hops/);
    assert.equal(await tab.page.locator(".chip").count(), 0);
  });

  test("a profile link sends neither the token nor a referrer", async (t) => {
    const world = await World.ofService(t, { follows: TOWN });
    const tab = await open(t, world.url(ANN_TO_DEE));
    const visits = [];
    // The visit is answered here, so the real service is never contacted.
    await tab.page.context().route("https://bsky.app/**", async (route) => {
      visits.push({ url: route.request().url(), headers: await route.request().allHeaders() });
      await route.fulfill({ contentType: "text/plain", body: "A profile" });
    });
    await tab.person("bo.example").click();
    const opened = tab.page.context().waitForEvent("page");
    await tab.card.getByRole("link", { name: "Open profile" }).click();
    const profile = await opened;
    await profile.waitForURL("https://bsky.app/profile/*");
    assert.deepEqual(await profile.evaluate(() => [document.referrer, window.opener]), ["", null]);
    assert.equal(visits[0].headers.referer, undefined);
    assert.ok(!JSON.stringify(visits).includes(world.address.searchParams.get("token")));
  });

  test("one-way follows and swapped ends are asked at once", async (t) => {
    const world = await World.ofService(t, { follows: TOWN });
    const tab = await open(t, world.url(ANN_TO_DEE));
    await tab.answers(/3 hops/);
    await tab.page.getByRole("button", { name: /^One way/ }).click();
    await tab.draws(handles("ann", "dee"));
    await tab.press("Swap the two people");
    await tab.answers(/3 hops/);
    assert.equal(await tab.from.inputValue(), "dee.example");
    assert.match(tab.page.url(), /source=dee\.example&target=ann\.example&edges=directed/);
  });

  test("an answer downloads as a report, a picture and a table, for no request", async (t) => {
    const world = await World.ofService(t, { follows: TOWN });
    const tab = await open(t, world.url(ANN_TO_DEE));
    await tab.answers(/3 hops/);
    const spent = world.gate.requests.length;
    for (const [label, extension, start] of [
      ["Report (HTML)", ".html", /^<!DOCTYPE html>/],
      ["Picture (SVG)", ".svg", /<svg /],
      ["Table (CSV)", ".csv", /^source,target,/],
    ]) {
      const { name, text } = await tab.download(label);
      assert.ok(name.endsWith(extension), name);
      assert.match(text, start);
      assert.match(text, /bo\.example/);
      assert.ok(!text.includes(world.address.searchParams.get("token")));
    }
    assert.equal(world.gate.requests.length, spent);
  });

  test("an empty box and an unknown name are pointed out", async (t) => {
    const world = await World.ofService(t, { follows: TOWN });
    const tab = await open(t, world.url({ source: "ann.example" }));
    await tab.press("Find the path");
    await tab.hasFocusOn(tab.to);
    await tab.shows(tab.page.getByRole("alert"), /Type a name/);
    await tab.ask("ann.example", "nobody.example");
    await tab.answers(/not found/i);
    assert.equal(await tab.to.getAttribute("aria-invalid"), "true");
    assert.equal(await tab.from.getAttribute("aria-invalid"), "false");
  });

  test("where no mutual path exists, a button counts one-way follows", async (t) => {
    const world = await World.ofService(t, { follows: [...TOWN, ["zoe", "ann"]] });
    const tab = await open(t, world.url({ source: "ann.example", target: "yan.example" }));
    await tab.answers(/No path/);
    await tab.answer.getByRole("button", { name: /either direction/ }).click();
    await tab.draws(handles("ann", "zoe", "yan"));
  });

  test("an unproven answer names the hidden list, and a button goes around it", async (t) => {
    const follows = [
      ...chain("ann", "bo", "cy", "cleo", "dee"),
      ...chain("ann", "shy"),
      ...chain("dee", "coy"),
    ];
    const mock = ["--hidden", "shy,coy"];
    const world = await World.ofService(t, { follows, dialect: "mock", mock });
    const tab = await open(t, world.url({ source: "ann", target: "dee" }));
    await tab.answers(/Not proven/);
    await tab.answers(/hidden.*(shy|coy)|(shy|coy).*hidden/);
    await tab.answer.getByRole("button", { name: /without (shy|coy)/ }).click();
    await tab.answers(/Proven shortest/);
  });

  test("a graph from a file has no cap and no quota", async (t) => {
    const world = await World.ofGraph(t, TOWN);
    const tab = await open(t, world.url({ source: "ann", target: "cy" }));
    await tab.answers(/2 hops/);
    await tab.reads("Quota left", "No limit");
    assert.equal(await tab.cap.isVisible(), false);
  });
});
