import assert from "node:assert/strict";
import { test } from "node:test";

import { PHONE } from "./support/browser.mjs";
import { withDisplayName } from "./support/gate.mjs";
import { AWKWARD_NAMES, TOWN, TWO_CIRCLES, chain } from "./support/networks.mjs";
import { suite } from "./support/suite.mjs";
import { World } from "./support/world.mjs";

const ANN_TO_DEE = { source: "ann.example", target: "dee.example" };

async function assertNothingWasInjected(tab) {
  assert.equal(await tab.page.locator("main :is(img, script, b, foreignObject)").count(), 0);
  await tab.assertNoSidewaysScrolling();
}

/** Collects the body of every reply that the page gets from now on. */
function recordReplies(tab) {
  const bodies = [];
  tab.page.on("response", (response) => bodies.push(response.text().catch(() => "")));
  return async () => (await Promise.all(bodies)).join("\n");
}

suite("Names", (open) => {
  test("markup, right-to-left and very long names stay text, also on a phone", async (t) => {
    const world = await World.ofGraph(t, chain(...AWKWARD_NAMES));
    const tab = await open(t, world.url(), { viewport: PHONE });
    await tab.from.fill("<img");
    await tab.page.getByRole("option", { name: AWKWARD_NAMES[0] }).waitFor();
    await assertNothingWasInjected(tab);
    await tab.ask(AWKWARD_NAMES[0], AWKWARD_NAMES.at(-1));
    await tab.draws(AWKWARD_NAMES);
    for (const name of AWKWARD_NAMES.slice(1, -1)) {
      await tab.person(name).click();
      assert.equal(await tab.card.getByRole("heading").innerText(), name);
      await assertNothingWasInjected(tab);
      await tab.press("Find a way without them");
      await tab.answers(/No path/);
      await tab.button(`Allow ${name} again`).waitFor();
      await assertNothingWasInjected(tab);
      await tab.page.goBack();
    }
  });

  test("a display name and the labels of an uploaded file stay text", async (t) => {
    const [markup, closingTags] = AWKWARD_NAMES;
    const world = await World.ofService(t, { follows: TOWN });
    world.gate.rewrite = withDisplayName("bo.example", markup);
    const tab = await open(t, world.url(ANN_TO_DEE));
    await tab.person("bo.example").click();
    await tab.card.getByText(markup).waitFor();
    await assertNothingWasInjected(tab);

    await tab.chooseStudy("Separation");
    const rows = ["ann", "bo", "cy", "dee"].map((name, at) => {
      return `${name}.example,${at < 2 ? markup : closingTags}`;
    });
    await tab.chooseFile("<b>.csv", ["handle,<b>party", ...rows].join("\n"));
    await tab.select("Group by", "<b>party");
    await tab.press("Run the study");
    await tab.answer.getByRole("cell", { name: markup }).first().waitFor();
    await assertNothingWasInjected(tab);
  });

  test("a person who asks not to be shown is unnamed, and can still be avoided", async (t) => {
    const follows = [...chain("ann", "secretive", "dee"), ...chain("ann", "eve", "fay", "dee")];
    const world = await World.ofService(t, { follows, mock: ["--discreet", "secretive"] });
    let id;
    world.gate.rewrite = (body) => {
      id ??= /"did":"([^"]+)","handle":"secretive/.exec(body)?.[1];
      return body;
    };
    const tab = await open(t, world.url());
    const replies = recordReplies(tab);
    await tab.ask(ANN_TO_DEE.source, ANN_TO_DEE.target);
    await tab.draws(["ann.example", "unnamed 1", "dee.example"]);
    const seen = [];
    for (const label of ["Report (HTML)", "Picture (SVG)", "Table (CSV)"]) {
      seen.push((await tab.download(label)).text);
    }
    const suggested = tab.page.waitForResponse((response) => {
      return response.url().endsWith("/complete") && response.request().postDataJSON().service;
    });
    await tab.from.fill("secret");
    await suggested;
    await tab.person("unnamed 1").click();
    await tab.shows(tab.card, /asks not to be shown/);
    assert.equal(await tab.card.getByRole("link").count(), 0);
    await tab.press("Find a way without them");
    await tab.answers(/3 hops/);
    await tab.shows(tab.page.locator(".chip"), /unnamed/);
    seen.push(await replies(), await tab.page.content(), decodeURIComponent(tab.page.url()));
    assert.match(id, /^did:/);
    for (const text of seen) assert.ok(!text.includes("secretive") && !text.includes(id), text);
  });

  test("a broker who asks not to be shown is unnamed", async (t) => {
    const mock = ["--discreet", "bridge"];
    const world = await World.ofService(t, { follows: TWO_CIRCLES, mock });
    const tab = await open(t, world.url());
    const replies = recordReplies(tab);
    await tab.chooseStudy("Brokers");
    await tab.page.getByLabel("Names").fill("ann.example\nzoe.example");
    await tab.press("Run the study");
    await tab.person("unnamed 1").waitFor();
    assert.doesNotMatch((await tab.download("Table (CSV)")).text, /bridge\.example/);
    assert.doesNotMatch(await replies(), /bridge\.example/);
  });
});
