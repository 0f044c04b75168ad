// The inspector's answers about store.c, from `linmem inspect` and in a user's page, in both browsers.

import { cpSync } from "node:fs";
import { dirname, join } from "node:path";
import { saveSnapshot } from "linmem/snapshot";
import { describe, expect, onTestFinished, test } from "vitest";
import { serve } from "../../dist/cli/inspect/server.js";
import { STORE, lineOf, storeSnapshots } from "../snapshot/store.js";
import { compileC } from "../support/clang.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { serveFolder } from "../support/static-server.js";
import { BROWSERS, useTabs } from "../support/tab.js";
import { tool } from "../support/tools.js";

const PAGE = `<!doctype html><script type="module">
import "./linmem/linmem.js";
const imports = { wasi_snapshot_preview1: new Proxy({}, { get: () => () => 0 }) };
window.store = (await WebAssembly.instantiateStreaming(fetch("store.wasm"), imports)).instance.exports;
</script>`;

for (const browser of Object.keys(BROWSERS))
  describe.skipIf(!tool(browser) || !tool("clang"))(`in ${browser}`, () => {
    const open = useTabs(browser);

    test("a leaked list is typed and traced to its line, with no choice made", async () => {
      const [{ leaked }, path] = [await storeSnapshots(), join(scratchDirectory(), "run.linmem")];
      saveSnapshot(path, leaked);
      const { server, url } = await serve(0, path, [dirname(leaked.findings[0].stack[0].file)]);
      onTestFinished(() => server.close().closeAllConnections());
      const tab = await open(url);
      const textOf = (selector) =>
        tab.value(`document.querySelector("${selector}")?.innerText ?? ""`);
      await textOf(".place").toMatch(/^Node\s+inferred/);
      await textOf(".held-by").toMatch(/It is lost[^]*in 80 blocks/);
      await textOf(".excerpt [aria-current]").toMatch(
        new RegExp(`^${lineOf("malloc(sizeof")}\\s+struct Node \\*node = malloc`),
      );
      expect(tab.errors).toEqual([]);
    });

    test("in a page, a growing cache is the first row, with its path from a static", async () => {
      const files = { "index.html": PAGE, "store.wasm": compileC(STORE, ["-O0", "-g"]) };
      const directory = scratchDirectory(files);
      cpSync(join(ROOT, "dist/standalone"), join(directory, "linmem"), { recursive: true });
      const server = await serveFolder(directory);
      onTestFinished(server.close);
      const tab = await open(server.url);
      await tab.value("typeof store").toBe("object");
      await tab.run("store.serve(10), linmem.inspect()");
      // That many are analysed by the worker.
      await tab.run("store.serve(3000), linmem.inspect()");
      await tab.click("Growth");
      await tab
        .text(".growth td")
        .toMatch(
          new RegExp(`^remember main.c:${lineOf("calloc(")}\\s+held by cache.buckets\\[\\d\\]`),
        );
      await tab.text("[aria-label='By type'] tbody tr").toMatch(/^Entry\s+inferred\s+\+3,000/);
      expect(tab.errors).toEqual([]);
    });
  });
