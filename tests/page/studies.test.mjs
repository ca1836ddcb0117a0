import assert from "node:assert/strict";
import { test } from "node:test";

import { TWO_CIRCLES } from "./support/networks.mjs";
import { suite } from "./support/suite.mjs";
import { eventually } from "./support/waiting.mjs";
import { World } from "./support/world.mjs";

const lines = (...names) => names.map((name) => `${name}.example`).join("\n");

const ROSTER = `party,handle
red,ann.example
red,bo.example
blue,yan.example
blue,zoe.example
`;

/** Returns the width of the interval that a running study shows. */
async function intervalWidth(tab) {
  const text = (await tab.progress.allInnerTexts()).join();
  const interval = /interval: ([\d.]+) to ([\d.]+)/;
  assert.match(text, interval);
  const [, low, high] = interval.exec(text);
  return high - low;
}

suite("Studies", (open) => {
  test("separation within pasted names, with its address and its files", async (t) => {
    const world = await World.ofService(t, { follows: TWO_CIRCLES });
    const tab = await open(t, world.url());
    await tab.chooseStudy("Separation");
    await tab.page.getByLabel("Names").fill(lines("ann", "cy", "xia"));
    await tab.press("Run the study");
    // The three pairs are 1, 2 and 3 hops apart.
    await tab.answers(/Every pair proven/);
    await tab.answers(/\b2(\.0+)? hops/);
    await tab.answer.locator(".chart svg").first().waitFor();

    const spent = world.gate.requests.length;
    await tab.page.reload();
    await tab.answers(/Every pair proven/);
    assert.equal(await tab.page.getByLabel("Names").inputValue(), lines("ann", "cy", "xia"));
    assert.match((await tab.download("Report (HTML)")).text, /^<!DOCTYPE html>/);
    assert.match((await tab.download("Picture (SVG)")).text, /<svg /);
    assert.match((await tab.download("Table (CSV)")).text, /mean_hops/);
    assert.equal((await tab.download("All pairs (CSV)")).text.trim().split("\n").length, 4);
    await tab.page.goBack();
    await tab.shows(tab.page.locator("#outcome"), /draws pairs/);
    assert.equal(world.gate.requests.length, spent);
  });

  test("brokers between two lists, and the study without one of them", async (t) => {
    const world = await World.ofService(t, { follows: TWO_CIRCLES });
    const tab = await open(t, world.url());
    await tab.chooseStudy("Brokers");
    await tab.page.getByLabel("From one list to another").check();
    await tab.page.getByLabel("First list").fill(lines("ann", "cy"));
    await tab.page.getByLabel("Second list").fill(lines("xia", "zoe"));
    await tab.press("Run the study");
    await tab.shows(tab.answer.getByRole("row").nth(1), /bridge\.example\s+100/);
    await tab.person("bridge.example").waitFor();
    await tab.answer.getByRole("table").getByRole("button", { name: "bridge.example" }).click();
    await tab.press("Run the study without them");
    await tab.button("Allow bridge.example again").waitFor();
    await tab.answer.waitFor();
    assert.equal(await tab.person("bridge.example").count(), 0);
  });

  test("an uploaded file is grouped by one of its columns", async (t) => {
    const world = await World.ofService(t, { follows: TWO_CIRCLES });
    const tab = await open(t, world.url());
    await tab.chooseStudy("Separation");
    await tab.chooseFile("members.csv", ROSTER);
    await tab.select("Column", "handle");
    await tab.select("Group by", "party");
    await tab.shows(tab.page.getByRole("status"), /4 names in 2 groups/);
    await tab.press("Run the study");
    await tab.shows(tab.answer.getByRole("row"), /blue to red\s+4\.00/);
    await tab.page.reload();
    await tab.shows(tab.page.locator(".file-box"), /members\.csv/);
    await tab.answers(/Every pair proven/);
  });

  test("a list that is empty, unreadable or too large is refused in words", async (t) => {
    const world = await World.ofService(t, { follows: TWO_CIRCLES });
    const tab = await open(t, world.url(), { expected: /status of 400/ });
    const alerts = tab.page.getByRole("alert");
    await tab.chooseStudy("Separation");
    await tab.press("Run the study");
    await tab.shows(alerts, /Paste some names/);
    await tab.chooseFile("photo.png", Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"));
    await tab.shows(alerts, /photo\.png/);
    await tab.press("Remove");
    await tab.page.locator("input[type=file]").first().evaluate((picker) => {
      const chosen = new DataTransfer();
      chosen.items.add(new File([new Uint8Array(2 ** 26 + 1)], "huge.csv"));
      picker.files = chosen.files;
      picker.dispatchEvent(new Event("change"));
    });
    await tab.shows(alerts, /larger than \d+ MB/);
    assert.deepEqual(world.gate.requests, []);
  });

  test("the estimate for drawn accounts narrows, and survives Stop and Continue", async (t) => {
    const mock = ["--generate", 5000];
    const world = await World.ofService(t, { mock });
    const tab = await open(t, world.url());
    await tab.chooseStudy("Separation");
    await tab.page.getByLabel(/drawn at random/).check();
    await tab.page.getByText("Precision and sampling").click();
    await tab.page.getByLabel("Precision (± hops)").fill("0.001");
    await tab.cap.fill("100000");
    // Requests pass only while the test looks, so the study cannot end before it is stopped.
    const nextWidth = () => {
      world.gate.allow(10);
      return intervalWidth(tab);
    };
    world.gate.allow(0);
    await tab.press("Run the study");
    const firstWidth = await eventually(nextWidth);
    await eventually(async () => assert.ok((await nextWidth()) < firstWidth));
    await tab.press("Stop");
    await tab.answers(/Unfinished/);
    await tab.answers(/\d\.\d+ hops/);
    await tab.press("Continue");
    await eventually(nextWidth);
  });
});
