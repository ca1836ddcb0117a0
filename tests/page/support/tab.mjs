// What a user does and sees in one tab. It finds controls by their roles and labels, as a screen
// reader would.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";

import { eventually } from "./waiting.mjs";

export class Tab {
  constructor(page) {
    this.page = page;
    this.answer = page.locator(".answer");
    this.progress = page.locator("#progress");
    this.card = page.getByRole("dialog");
    this.picture = page.locator(".picture-frame");
    this.from = page.getByRole("combobox", { name: "From", exact: true });
    this.to = page.getByRole("combobox", { name: "To", exact: true });
    this.cap = page.getByLabel("Request cap");
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  press(name) {
    return this.button(name).click();
  }

  select(menu, option) {
    return this.page.getByRole("combobox", { name: menu }).selectOption(option);
  }

  person(name) {
    return this.picture.getByRole("button", { name, exact: true });
  }

  /** The names are not typed, since a slow machine would pause and spend a request on a search. */
  async ask(source, target) {
    const put = (box, name) => (box.value = name);
    await this.from.evaluate(put, source);
    await this.to.evaluate(put, target);
    await this.to.press("Enter");
  }

  /** Goes to the second view, and chooses "Separation" or "Brokers". */
  async chooseStudy(kind) {
    await this.page.getByRole("link", { name: "Groups" }).click();
    await this.page.getByRole("radio", { name: kind }).check();
  }

  async chooseFile(name, content) {
    const chooser = this.page.waitForEvent("filechooser");
    await this.button("Choose a file…").first().click();
    await (await chooser).setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  }

  /** Presses a download's button, and returns the file's name and text. */
  async download(label) {
    const started = this.page.waitForEvent("download");
    await this.press(label);
    const file = await started;
    return { name: file.suggestedFilename(), text: await readFile(await file.path(), "utf8") };
  }

  /**
   * Holds back the server's reply to one call of a route. `isHeld` resolves once the reply exists,
   * and `deliver` resolves once the page has had it.
   */
  async delayReply(route, isTheCall) {
    let hold;
    const isHeld = new Promise((resolve) => (hold = resolve));
    await this.page.route(`**/api/${route}`, async (call) => {
      if (!isTheCall(call.request().postDataJSON())) return call.continue();
      hold({ call, response: await call.fetch() });
    });
    const deliver = async () => {
      const { call, response } = await isHeld;
      await call.fulfill({ response });
      await (await call.request().response()).finished();
      // A call that the page makes after this one ends after the page has handled this one.
      await (await this.page.waitForResponse("**/api/status")).finished();
    };
    return { isHeld, deliver };
  }

  /** Waits until a visible element has text that matches. */
  async shows(locator, text) {
    await eventually(async () => {
      const texts = await locator.filter({ visible: true }).allInnerTexts();
      assert.match(texts.join("\n"), text);
    });
  }

  answers(text) {
    return this.shows(this.answer, text);
  }

  /** Waits until the picture has just these people, in any order. */
  async draws(names) {
    await eventually(async () => assert.deepEqual((await this.drawn()).sort(), [...names].sort()));
  }

  drawn() {
    const labels = (boxes) => boxes.map((box) => box.getAttribute("aria-label"));
    return this.picture.getByRole("button").evaluateAll(labels);
  }

  /** Waits until a figure of the top bar or of the progress panel has a value. */
  reads(label, value) {
    const figure = this.page.locator("dl > div", { hasText: label }).locator("dd");
    return this.shows(figure, value instanceof RegExp ? value : new RegExp(`^${value}$`));
  }

  async hasFocusOn(locator) {
    const isFocused = (element) => element === document.activeElement;
    await eventually(async () => assert.ok(await locator.evaluate(isFocused)));
  }

  async assertNoSidewaysScrolling() {
    const excess = () => document.documentElement.scrollWidth - innerWidth;
    assert.ok((await this.page.evaluate(excess)) <= 0, "The page is wider than the window.");
  }
}
