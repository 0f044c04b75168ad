import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Rect, addressOf, attach, u8 } from "linmem";
import { recordHistory, saveSnapshot, takeSnapshot } from "linmem/snapshot";
import { serve } from "../../dist/cli/inspect/server.js";
import { launchBrowser, openPage } from "../../test/support/browser.js";
import { tool } from "../../test/support/tools.js";
import { snapshotOfShape } from "../analysis/heaps.js";
import { quantile } from "../measure.js";

const SLOT = 256;
const FRAMES = 120;

/** @type {import("../measure.js").Comparison[]} */
export default [
  {
    title: "The inspector in Chromium, on a snapshot of 256 MiB with a million blocks",
    skip: !tool("chromium") && "Chromium was not found; put it on PATH or set LINMEM_CHROMIUM",
    prepare: ({ tiny }) => ({
      async figures() {
        const directory = mkdtempSync(join(tmpdir(), "linmem-"));
        const path = join(directory, "large.linmem");
        saveSnapshot(path, tiny ? snapshotOf(1000, 4) : snapshotOf(1_000_000, 4096));
        const browser = await launchBrowser();
        try {
          const size = { name: "file", value: statSync(path).size / 2 ** 20, unit: "MiB" };
          return [size, ...(await drive(browser, path, tiny))];
        } finally {
          await browser.close();
          rmSync(directory, { recursive: true });
        }
      },
    }),
  },
  {
    title: "The inspector in Chromium, analysing a C program's hash table of a million blocks",
    skip: !(tool("chromium") && tool("clang")) && "it needs Chromium and clang",
    prepare: ({ tiny }) => ({
      async figures() {
        const directory = mkdtempSync(join(tmpdir(), "linmem-"));
        const path = join(directory, "table.linmem");
        saveSnapshot(path, await snapshotOfShape("table", tiny ? 4000 : 1_000_000));
        const [browser, { server, url }] = [await launchBrowser(), await serve(0)];
        try {
          const { page } = await openPage(browser, url);
          await page.getByRole("grid").waitFor();
          const measured = page.evaluate(whileAnalysing);
          await page.locator("[type=file]").setInputFiles(path);
          const { time, longest } = await measured;
          return [
            { name: "from opened to analysed", value: time, unit: "ms", atMost: 5000 },
            { name: "the longest frame meanwhile", value: longest, unit: "ms" },
          ];
        } finally {
          await browser.close();
          server.close();
          rmSync(directory, { recursive: true });
        }
      },
    }),
  },
];

/** Half the blocks are Rects. The rest are 64 to 191 bytes of noise, which does not compress. */
function snapshotOf(count, pages) {
  const memory = new WebAssembly.Memory({ initial: pages });
  const bytes = new Uint8Array(memory.buffer);
  let next = 0;
  const heap = attach(memory, { malloc: () => (next += SLOT), free() {} });
  recordHistory(heap);
  for (let index = 0; index < count; index += 2) {
    heap.alloc(Rect, { origin: { x: index, y: index / 3 }, width: 3, height: 4 });
    const size = 64 + (index % 128);
    const start = addressOf(heap.allocSlice(u8, size));
    for (let at = start; at < start + size; at++) bytes[at] = Math.imul(at, at ^ 0x9e3779b1) >>> 24;
  }
  return takeSnapshot(heap);
}

async function drive(browser, path, tiny) {
  const [plain, withFile] = [await serve(0), await serve(0, path)];
  const [chosen, navigated] = [[], []];
  const logs = [];
  const open = async ({ url }) => {
    const { page, problems } = await openPage(browser, url);
    logs.push(problems);
    return page;
  };
  let page;
  try {
    for (let round = 0; round < (tiny ? 1 : 3); round++) {
      await page?.close();
      page = await open(withFile);
      navigated.push(await page.evaluate(whenOpened));
      await page.close();

      page = await open(plain);
      await page.getByRole("grid").waitFor();
      const start = await page.evaluate(() => performance.now());
      await page.locator("[type=file]").setInputFiles(path);
      chosen.push((await page.evaluate(whenOpened)) - start);
    }
  } finally {
    for (const { server } of [plain, withFile]) server.close();
  }
  const opening = (name, times) => ({
    name,
    value: quantile(times, 0.5),
    unit: "ms",
    atMost: 3000,
  });
  const figures = [
    opening("opening it in the page", chosen),
    opening("loading the page with it", navigated),
  ];
  await page.locator("progress").waitFor({ state: "detached" });
  for (const [name, selector, deltaY] of [
    ["scrolling the bytes", "[role=grid]", 400],
    ["scrolling the blocks", "[role=listbox]", 4000],
    ["zooming the map", ".map .detail", -20],
  ]) {
    const gaps = await page.locator(selector).evaluate(wheelEachFrame, [deltaY, tiny ? 3 : FRAMES]);
    figures.push(
      { name: `${name}, median frame`, value: quantile(gaps, 0.5), unit: "ms", atMost: 17 },
      { name: `${name}, 99th percentile`, value: quantile(gaps, 0.99), unit: "ms" },
    );
  }
  const problems = logs.flat();
  if (problems.length > 0) throw new Error(problems.join("\n"));
  return figures;
}

/** Runs in the page. Gives the time of the first frame that shows the file. */
async function whenOpened() {
  const status = () => globalThis.document.querySelector(".status")?.textContent ?? "";
  while (!/^(Opened|Error)/.test(status())) await new Promise((next) => setTimeout(next, 10));
  if (status().startsWith("Error")) throw new Error(status());
  await new Promise(globalThis.requestAnimationFrame);
  return performance.now();
}

/** Runs in the page, until a progress bar has come and gone. */
async function whileAnalysing() {
  const nextFrame = () => new Promise(globalThis.requestAnimationFrame);
  const has = (selector) => globalThis.document.querySelector(selector) !== null;
  while (!has("progress")) await nextFrame();
  const start = performance.now();
  let [last, longest] = [start, 0];
  while (has("progress")) {
    await nextFrame();
    [last, longest] = [performance.now(), Math.max(longest, performance.now() - last)];
  }
  if (has(".progress.fault")) throw new Error("the analysis failed");
  return { time: last - start, longest };
}

/** Runs in the page. At 60 frames a second, each gap is 16.7 ms. */
async function wheelEachFrame(element, [deltaY, frames]) {
  const nextFrame = () => new Promise(globalThis.requestAnimationFrame);
  const shown = () => element.closest("main").innerText;
  const [before, gaps] = [shown(), []];
  for (let last = await nextFrame(); gaps.length < frames;) {
    element.dispatchEvent(new globalThis.WheelEvent("wheel", { deltaY, cancelable: true }));
    const now = await nextFrame();
    gaps.push(now - last);
    last = now;
  }
  if (shown() === before) throw new Error("the wheel moved nothing");
  return gaps;
}
