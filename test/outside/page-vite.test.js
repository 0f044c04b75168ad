// sql.js's release build in a Vite project that has installed the tarball, with no configuration.

import { spawn } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { installedProject, shell, userEnvironment } from "../support/packed.js";
import { ROOT } from "../support/scratch.js";
import { smallHeap } from "../support/small-heap.js";
import { serveFolder } from "../support/static-server.js";
import { BROWSERS, useTabs } from "../support/tab.js";
import { tool } from "../support/tools.js";
import { installed } from "./installed.js";
import { EXAMPLES, pageWith } from "./page-examples.js";

const VITE = join(ROOT, "node_modules/vite/bin/vite.js");
const FAULT = `
window.misuse = function misuse() {
  const pointer = SQL._malloc(32);
  SQL._free(pointer);
  SQL._sqlite3_open(pointer, SQL._malloc(4));
};
window.startFaulty = () => {
  const bytes = Uint8Array.of(${smallHeap({ more: "(start $overflow)" })});
  setTimeout(() => new WebAssembly.Instance(new WebAssembly.Module(bytes)));
};`;
const FILES = {
  ...EXAMPLES,
  "main.js": EXAMPLES["main.js"] + FAULT,
  "index.html": pageWith("/main.js"),
  "configured.js": `${EXAMPLES["main.js"].replace("linmem/register", "./checking.js")}
    window.loadFonts = function loadFonts() { SQL._malloc(24); };`,
  // With other entries in use, Vite's server spreads the package over several files.
  "entries.js": 'export * from "linmem/check"; export * from "linmem/snapshot";',
  "entries/index.html": pageWith("../entries.js"),
  "configured/index.html": pageWith("../configured.js"),
  "threads/index.html": pageWith("../with-worker.js"),
};

const servers = {};
let project;

beforeAll(async () => {
  project = installedProject(FILES);
  cpSync(installed("sql.js"), join(project, "node_modules/sql.js"), { recursive: true });
  servers.dev = await devServer();
  for (const folder of [".", "threads"])
    shell(
      `node "${VITE}" build ${folder} --base ./ --outDir "${join(project, "dist", folder)}"`,
      project,
    );
  servers.build = await serveFolder(join(project, "dist"));
});
afterAll(() => Object.values(servers).forEach((server) => server.close()));

function devServer() {
  const options = { cwd: project, env: userEnvironment() };
  const child = spawn(process.execPath, [VITE, "--host", "127.0.0.1", "--port", "0"], options);
  let output = "";
  return new Promise((resolve, reject) => {
    child.on("exit", () => reject(new Error(output)));
    child.stderr.on("data", (text) => (output += text));
    child.stdout.on("data", (text) => {
      const [url] = /http:\S+:\d+\//.exec((output += text)) ?? [];
      if (url) resolve({ url, close: () => child.kill() });
    });
  });
}

for (const browser of Object.keys(BROWSERS))
  describe.skipIf(!tool(browser))(`in ${browser}`, () => {
    const open = useTabs(browser);

    test.each(["dev", "build"])("%s: the one import checks sql.js", async (mode) => {
      const tab = await open(servers[mode].url);
      await tab.value("document.body.textContent").toBe("42");
      const header = await tab.message("linmem: checking sql-wasm-browser");
      expect(header).toMatch(/checked +use-after-free, heap-overflow/);
      const faults = "linmem.report().findings.filter(({ kind }) => kind !== 'leak')";
      expect(await tab.run(faults)).toEqual([]);

      await tab.run("void setTimeout(misuse)");
      const finding = await tab.message("use-after-free: read");
      expect(finding).toMatch(/the block was freed\n[^]*the block was allocated by malloc/);
      expect(finding).not.toMatch(/linmem|http:|\?v=|WebAssembly/);
      if (mode === "dev") expect(finding).toMatch(/misuse \(main\.js:\d+:\d+\)/);

      await tab.run("void linmem.report()");
      if (mode === "dev") await tab.console().toMatch(/use-after-free at \S*misuse \(main\.js/);

      expect(tab.requests.filter((url) => url.includes("inspector"))).toEqual([]);
      await tab.run("linmem.inspect()");
      await tab.tabs().toEqual(["Workbench", expect.stringMatching(/^#1 sql-wasm-browser/)]);
      await tab.text(".sidebar").toContain("use-after-free");
      expect(tab.requests.filter((url) => url.includes("inspector"))).toHaveLength(1);

      // The checker calls a start function itself, so its own calls are under the module's.
      await tab.run("startFaulty()");
      const [calls] = (await tab.message("heap-overflow")).split("the block was");
      expect(calls.match(/\.js:\d+:\d+/g).length, calls).toBeLessThanOrEqual(2);
      expect(tab.errors).toEqual([]);
    });

    test.each(["dev", "build"])("%s: a worker's snapshot opens in the page", async (mode) => {
      const tab = await open(`${servers[mode].url}threads/`);
      await tab.tabs().toEqual(["Workbench", expect.stringMatching(/^#1 sql-wasm-browser/)]);
      await tab.text(".sidebar").toContain("leak");
    });

    test("a file of options stands in for the import", async () => {
      const tab = await open(`${servers.dev.url}configured/`);
      await tab.value("typeof loadFonts").toBe("function");
      await tab.run("loadFonts()");
      expect(await tab.run("linmem.report().suppressed")).toBe(1);
    });
  });
