// Measures the comparisons of one suite in Chromium, in a page that is served from this checkout.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { chromium } from "playwright-core";
import { tool } from "../test/support/tools.js";

const ROOT = new URL("..", import.meta.url);
const SERVED = /^\/(?:bench|dist|node_modules)\//;
const IMPORTS = {
  linmem: "/dist/index.js",
  "@assemblyscript/loader": "/node_modules/@assemblyscript/loader/index.js",
};
const PAGE = `<!doctype html><script type="importmap">${JSON.stringify({ imports: IMPORTS })}</script>`;
/** Without these, the page's clock counts in tenths of a millisecond. */
const ISOLATED = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

async function respond(request, response) {
  const { pathname } = new URL(request.url, "http://localhost");
  const send = (type, body) =>
    response.writeHead(200, { ...ISOLATED, "content-type": type }).end(body);
  if (pathname === "/") return send("text/html", PAGE);
  const file = SERVED.test(pathname) && new URL(`.${pathname}`, ROOT);
  const body = file && (await readFile(file).catch(() => undefined));
  return body ? send("text/javascript", body) : response.writeHead(404).end();
}

/** Runs in the page. */
async function measureAll({ name, tiny }) {
  const { measure } = await import("/bench/measure.js");
  const { default: comparisons } = await import(`/bench/suites/${name}.js`);
  for (const comparison of comparisons) await globalThis.send(await measure(comparison, { tiny }));
}

export async function runInPage(name, tiny, onResult) {
  const executablePath = tool("chromium");
  if (!executablePath) throw new Error("Chromium was not found");
  const server = createServer(respond).listen(0, "127.0.0.1");
  await once(server, "listening");
  const browser = await chromium.launch({ executablePath, args: ["--js-flags=--expose-gc"] });
  try {
    const page = await browser.newPage();
    await page.exposeFunction("send", onResult);
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await page.evaluate(measureAll, { name, tiny });
  } finally {
    await browser.close();
    server.close();
  }
}
