// A user's page in Chromium or Firefox, through the calls that their two drivers share.

import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchBrowser } from "./browser.js";
import { launchFirefox } from "./firefox.js";

export const BROWSERS = { chromium: launchBrowser, firefox: launchFirefox };
const INSIDE = `document.querySelector("linmem-inspector")?.shadowRoot.querySelector("iframe").contentDocument`;

/** Retries until the page has caught up. */
export const soon = (read) => expect.poll(read, { timeout: 30_000, interval: 50 });

/** Gives `open(url)`. A test that uses it fails if the page asks another origin for anything. */
export function useTabs(name) {
  let browser;
  beforeAll(async () => void (browser = await BROWSERS[name]()));
  afterAll(() => browser?.close());
  return async (url) => {
    const tab = new Tab(await browser.newPage());
    onTestFinished(async () => {
      await tab.page.close();
      const isForeign = (each) => !each.startsWith("data:") && !isOn(url, each);
      expect(tab.requests.filter(isForeign)).toEqual([]);
    });
    await tab.page.goto(url);
    return tab;
  };
}

function isOn(page, url) {
  return new URL(url).origin === new URL(page).origin;
}

class Tab {
  messages = [];
  errors = [];
  requests = [];

  constructor(page) {
    this.page = page;
    page.on("console", (message) => this.messages.push(message.text()));
    page.on("pageerror", (error) => this.errors.push(error.message));
    page.on("request", (request) => this.requests.push(request.url()));
  }

  /** The value of an expression, as if it were typed in the console. */
  run = (code) => this.page.evaluate(code);
  /** The message of what an expression throws or rejects with. */
  failure = (code) => this.run(`(async () => ${code})().then(() => "", (error) => error.message)`);
  value = (code) => soon(() => this.run(code));
  resize = (width, height) =>
    (this.page.setViewportSize ?? this.page.setViewport).call(this.page, { width, height });
  console = () => soon(() => this.messages.join("\n"));

  /** The first message that starts so, once there is one. */
  async message(start) {
    const wanted = expect.stringMatching(new RegExp(`^${start}`));
    await soon(() => [...this.messages, ...this.errors]).toContainEqual(wanted);
    return this.messages.find((text) => text.startsWith(start));
  }

  /** The value of an expression in which `inside` is the inspector's document. */
  inInspector = (code) => this.run(`((inside) => inside && (${code}))(${INSIDE})`);
  /** The text of each element of the inspector that matches. */
  texts = (selector) =>
    soon(() =>
      this.inInspector(
        `[...inside.querySelectorAll(${JSON.stringify(selector)})].map((each) => each.innerText)`,
      ),
    );
  text = (selector) =>
    soon(() => this.inInspector(`inside.querySelector(${JSON.stringify(selector)})?.innerText`));
  tabs = () => this.texts(".subject > button:first-child");
  click = (name) =>
    this.inInspector(
      `[...inside.querySelectorAll("button")].find((each) => each.innerText === "${name}").click()`,
    );
}
