// A page with module scripts, no bundler and no import map.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { loadSnapshot } from "../../dist/snapshot/node.js";
import { isShown } from "../docs/run-examples.js";
import { compileC } from "../support/clang.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { smallHeap } from "../support/small-heap.js";
import { serveFolder } from "../support/static-server.js";
import { BROWSERS, soon, useTabs } from "../support/tab.js";
import { tool } from "../support/tools.js";
import { moduleOfSections, uleb } from "../support/wasm-bytes.js";
import { EXAMPLES, SHOWN_CONSOLE, pageWith } from "./page-examples.js";

const STANDALONE = "node_modules/linmem/dist/standalone";
const HEADER_SIZE = 8;
const SYNC_LIMIT = 8 << 20;
const STRICT = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

const withSections = (module, sections) =>
  Buffer.concat([module, moduleOfSections(sections).subarray(HEADER_SIZE)]);
const withMapAt = (url) =>
  withSections(smallHeap(), { sourceMappingURL: [...uleb(url.length), ...Buffer.from(url)] });
const calling = (name) =>
  smallHeap({
    imports: '(import "host" "call" (func $call))',
    more: `(func $${name} (export "run") (call $call) (call $overflow))`,
  });

const TOOLS = `
window.bytesOf = async (url) => (await fetch(url)).arrayBuffer();
window.load = async (url, imports) =>
  (await WebAssembly.instantiateStreaming(fetch(url), imports)).instance.exports;
window.starting = async function starting() { await load("starts.wasm"); };
window.trapping = (exports) => void setTimeout(() => exports.trap());`;
const WORKER = `import { inspect } from "./${STANDALONE}/linmem.js";
const printed = [];
console.error = (text) => printed.push(text);
(await WebAssembly.instantiateStreaming(fetch("a.wasm"))).instance.exports.overflow();
postMessage([...printed, await inspect().catch((error) => error.message)]);`;

let server;
let elsewhere;

beforeAll(async () => {
  const map = {
    version: 3,
    sources: ["mapped.c"],
    names: [],
    mappings: `AAMA${",CAAA".repeat(999)}`,
  };
  const maps = { "maps/a.map": JSON.stringify(map) };
  elsewhere = await serveFolder(scratchDirectory(maps));
  const folder = scratchDirectory({
    ...EXAMPLES,
    ...maps,
    ...(tool("clang") && { "notes.wasm": compileC(EXAMPLES["notes.c"], ["-g"]) }),
    "empty.html": `${pageWith(`${STANDALONE}/linmem.js`, "tools.js")}<input>`,
    "tools.js": TOOLS,
    "thread.js": WORKER,
    "a.wasm": smallHeap(),
    "renamed.wasm": smallHeap({ allocator: ["take", "give"] }),
    "starts.wasm": smallHeap({ more: "(start $overflow)" }),
    "outer.wasm": calling("outer"),
    "inner.wasm": calling("inner"),
    "large.wasm": withSections(smallHeap(), { padding: Buffer.alloc(SYNC_LIMIT) }),
    // The checks take this one over the limit.
    "nearly.wasm": withSections(smallHeap(), {
      padding: Buffer.alloc(SYNC_LIMIT - smallHeap().length - 32),
    }),
    "maps/near.wasm": withMapAt("a.map"),
    "maps/far.wasm": withMapAt(`${elsewhere.url}maps/a.map`),
  });
  cpSync(join(ROOT, "dist/standalone"), join(folder, STANDALONE), { recursive: true });
  server = await serveFolder(folder);
});
afterAll(() => [server, elsewhere].forEach((each) => each?.close()));

for (const browser of Object.keys(BROWSERS))
  describe.skipIf(!tool(browser))(`in ${browser}`, () => {
    const open = useTabs(browser);
    const empty = (policy = "") =>
      open(`${server.url}empty.html?policy=${encodeURIComponent(policy)}`);
    const overflow = (url) => `load("${url}").then((exports) => exports.overflow())`;

    test.skipIf(!tool("clang"))("the manual's C module prints what the manual shows", async () => {
      const tab = await open(server.url);
      const printed = [await tab.message("linmem: checking"), await tab.message("use-after-free")];
      expect(isShown(printed.join("\n"), SHOWN_CONSOLE), printed.join("\n")).toBe(true);
      await tab.run("void linmem.report()");
      await tab.console().toMatch(/use-after-free at note_initial \(.*main\.c:5/);
      await tab.run("linmem.inspect()");
      await tab.text(".sidebar").toMatch(/note_initial\smain\.c:5[^]*app\.js:5/);
      expect(await tab.run("linmem.snapshot().history.length")).toBe(2);
    });

    test("every way to instantiate is checked, and the module is named after its file", async () => {
      const tab = await empty();
      const counts = await tab.run(`(async () => {
        const { Module, Instance, compile, compileStreaming, instantiate } = WebAssembly;
        const bytes = await bytesOf("a.wasm");
        const instances = [
          (await instantiate(bytes)).instance,
          await instantiate(await compile(bytes)),
          await instantiate(await compileStreaming(fetch("a.wasm"))),
          new Instance(new Module(bytes)),
        ];
        for (const { exports } of instances) exports.overflow();
        return linmem.report().findings.map(({ count, stack }) => [count, stack[0].module]);
      })()`);
      expect(counts).toEqual([[4, "a.wasm"]]);
    });

    test("a stack has each module's own calls, and none of linmem's", async () => {
      const tab = await empty();
      await tab.run("void setTimeout(starting)");
      await tab.console().toContain("starting (tools.js");
      const calls = (await tab.message("heap-overflow")).match(/^ {4}at .*/gm);
      expect(calls.filter((call) => !/starts\.wasm|tools\.js|pptr:/.test(call))).toEqual([]);

      const stacks = await tab.run(`(async () => {
        const inner = await load("inner.wasm", { host: { call() {} } });
        (await load("outer.wasm", { host: { call: () => inner.run() } })).run();
        return linmem.snapshot("inner.wasm").findings[0].stack.filter(({ module }) => module);
      })()`);
      expect(stacks.map((frame) => frame.function)).toEqual(["overflow", "inner"]);
    });

    test("a trap that nothing catches is printed with the original places", async () => {
      const tab = await empty();
      await tab.run(`load("a.wasm").then(trapping)`);
      expect(await tab.message("trap: unreachable")).toMatch(/at trap \(a\.wasm:0x/);
    });

    test("a source map is fetched from the page's origin only", async () => {
      const tab = await empty();
      await tab.run(overflow("maps/near.wasm"));
      expect(await tab.message("heap-overflow")).toContain("(mapped.c:7");
      await tab.run(overflow("maps/far.wasm"));
      await tab.console().toMatch(/a\.map was not read: it is on another origin[^]*far\.wasm:0x/);
    });

    test("a module too large to compile synchronously is checked, or else runs", async () => {
      const tab = await empty();
      await tab.run(overflow("large.wasm"));
      expect(await tab.message("heap-overflow")).toContain("large.wasm");
      const sync = `bytesOf("nearly.wasm").then((bytes) =>
        new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports.fine())`;
      expect(await tab.run(sync)).toBe(42);
      await tab.console().toMatch(browser === "chromium" ? /runs unchecked: .*8MB/ : /nearly/);
    });

    test("options apply, and wrong or late ones are refused", async () => {
      const tab = await empty();
      for (const [options, message] of [
        ["{ supressions: [] }", 'the option "supressions" is none of'],
        ["{ suppressions: ['lek:x'] }", "is not kind:pattern"],
        ["{ allocator: { maloc: 'a' } }", 'role "maloc" is none of'],
        ["{ leaks: 0 }", "leaks is a boolean"],
      ])
        expect(await tab.failure(`linmem.configure(${options})`)).toContain(message);
      expect(await tab.failure("linmem.inspect()")).toContain("no module has been checked");
      await tab.run(
        `linmem.configure({ allocator: { malloc: "take", free: "give" }, halt: true })`,
      );
      expect(await tab.failure(overflow("renamed.wasm"))).toContain("heap-overflow");
      expect(await tab.failure("linmem.configure({})")).toContain("already being checked");
    });

    // Only Playwright reports downloads.
    if (browser === "chromium")
      test("save downloads a snapshot file", async () => {
        const tab = await empty();
        const download = tab.page.waitForEvent("download");
        await tab.run(`${overflow("a.wasm")}.then(() => void linmem.save())`);
        const { findings } = await loadSnapshot(await (await download).path());
        expect(findings.map(({ kind }) => kind)).toEqual(["heap-overflow"]);
      });

    test("a worker reports for itself", async () => {
      const tab = await empty();
      const printed = await tab.run(`new Promise((resolve) => {
        new Worker("thread.js", { type: "module" }).onmessage = ({ data }) => resolve(data);
      })`);
      expect(printed).toEqual([
        expect.stringMatching(/^heap-overflow[^]*at overflow \(a\.wasm[^]*thread\.js:4/),
        expect.stringContaining("the inspector needs a page"),
      ]);
    });

    test("the inspector keeps its tabs, and leaves the page as it was", async () => {
      const tab = await empty();
      await tab.run(`Promise.all([load("a.wasm"), load("a.wasm")]).then(([first, second]) => {
        second.leak();
        window.keys = "";
        addEventListener("keydown", ({ key }) => (keys += key));
        document.querySelector("input").focus();
      })`);
      const state = `[document.body.outerHTML, document.styleSheets.length, localStorage.length,
        document.activeElement.tagName, linmem.report().modules.length]`;
      const before = await tab.run(state);
      await tab.run("linmem.inspect()");
      await tab.console().toContain('pass a name for another: "a.wasm"');
      await tab.click("New snapshot");
      const second = ["Workbench", "#1 a.wasm, instance 2", "#2 a.wasm, instance 2"];
      await tab.tabs().toEqual(second);
      await tab.page.keyboard.press("x");
      await tab.click("Dark theme");
      await tab.click("Close");
      await tab.page.keyboard.press("y");
      expect(await tab.run("keys")).toBe("y");
      expect(await tab.run(state)).toEqual(before);

      await tab.run(`linmem.inspect("a.wasm")`);
      await tab.tabs().toEqual([...second, "#3 a.wasm"]);
      const close = `[...inside.querySelectorAll("button")].find((each) => each.innerText === "Close")`;
      await tab.resize(600, 600);
      await soon(() => tab.inInspector(`${close}.getBoundingClientRect().right`)).toBeLessThan(600);
      expect(await tab.failure(`linmem.inspect("b")`)).toContain('is none of "a.wasm", ');
      expect(tab.errors).toEqual([]);
    });

    test("with the policy that it asks for, the inspector and its workers run", async () => {
      const tab = await empty(`${STRICT} blob:; worker-src blob:`);
      await tab.run(`load("a.wasm").then(() => linmem.inspect())`);
      await tab.click("Arena against GC");
      await tab.text(".race").toContain("ready, frame 0");
      await tab.click("Step");
      await tab.text(".race").toContain("frame 1 of");
      await tab.text(".status").not.toContain("Error");
    });

    test.each([
      [STRICT, "Allow blob: in script-src"],
      [`${STRICT} blob:; require-trusted-types-for 'script'`, "requires Trusted Types"],
    ])("under %s, the checker works and the inspector says why not", async (policy, why) => {
      const tab = await empty(policy);
      await tab.run(overflow("a.wasm"));
      await tab.message("heap-overflow");
      expect(await tab.failure("linmem.inspect()")).toContain(why);
      expect(await tab.run(`document.querySelectorAll("linmem-inspector").length`)).toBe(0);
    });
  });
