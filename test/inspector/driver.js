// The inspector in Chromium, served as `linmem inspect` serves it.

import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { serve } from "../../dist/cli/inspect/server.js";
import { launchBrowser, openPage } from "../support/browser.js";

/**
 * Gives `open(file?, options?)`. A test that uses it fails if the page logs an error.
 * `options.sources` is what `--source` allows, and the other options are the browser page's.
 */
export function useInspector() {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());
  return async (file, { sources, ...options } = {}) => {
    const { server, url } = await serve(0, file, sources);
    const { page, problems } = await openPage(browser, url, options);
    onTestFinished(async () => {
      await page.close();
      server.close().closeAllConnections();
      expect(problems).toEqual([]);
    });
    await page.getByRole("grid").waitFor();
    return new Driver(page);
  };
}

/** Retries until the page has caught up. */
export const soon = (read) => expect.poll(read, { timeout: 20_000, interval: 20 });

class Driver {
  constructor(page) {
    this.page = page;
    this.grid = page.getByRole("grid");
  }

  field = (name) => this.page.getByLabel(name, { exact: true });
  click = (name) => this.page.getByRole("button", { name, exact: true }).click();
  tab = (name) => this.page.getByRole("tab", { name, exact: true }).click();
  byte = (address) => this.page.locator(`#byte-${address}`);
  text = (selector) => soon(() => this.page.locator(selector).innerText());
  value = (name) => soon(() => this.field(name).inputValue());
  status = () => this.text(".status");
  cursor = async () => Number((await this.grid.getAttribute("aria-activedescendant")).slice(5));
  rows = (list) => soon(() => this.field(list).getByRole("option").allInnerTexts());
  selected = () =>
    soon(async () => (await this.grid.locator("[aria-selected=true]").allInnerTexts()).join(" "));

  async enter(name, text) {
    await this.field(name).fill(text);
    await this.field(name).press("Enter");
  }

  async press(...keys) {
    for (const key of keys) await this.grid.press(key);
  }

  async drop(name, bytes) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, base64]) => {
        const transfer = new globalThis.DataTransfer();
        const contents = Uint8Array.from(atob(base64), (each) => each.charCodeAt(0));
        transfer.items.add(new File([contents], name));
        return transfer;
      },
      [name, Buffer.from(bytes).toString("base64")],
    );
    await this.page.dispatchEvent(".app", "drop", { dataTransfer });
  }
}
