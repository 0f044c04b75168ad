// Decorated functions, called through the bindings that asc generates.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeEach, describe, expect, it } from "vitest";
import { check } from "linmem/check";
import { tryCompile } from "../../support/assemblyscript.js";
import { scratchDirectory } from "../../support/scratch.js";
import { statsOf } from "../fixture.js";

const MIB = 1 << 20;
const source = readFileSync(new URL("../fixtures/assembly/in-arena.ts", import.meta.url), "utf8");
const lineOf = (text) => source.slice(0, source.indexOf(text)).split("\n").length;

async function build(transforms, flags) {
  const { bytes, files, messages } = await tryCompile(source, {
    transforms,
    flags: ["--bindings", "raw", "--exportRuntime", ...flags],
  });
  if (messages) throw new Error(messages);
  const folder = scratchDirectory({ "main.mjs": files["main.js"] });
  const { instantiate } = await import(pathToFileURL(join(folder, "main.mjs")).href);
  const module = new WebAssembly.Module(bytes);
  return { bytes, start: (ask = (question) => question) => instantiate(module, { main: { ask } }) };
}

const debug = await build(["linmem/tracking", "linmem/transform"], ["--debug"]);
const release = await build(["linmem/transform"], ["-O3"]);
const sizeOf = ({ memory }) => memory.buffer.byteLength;
const doublesAt = ({ memory }, address) => [...new Float64Array(memory.buffer, address, 2)];

/** Collects, and then uses all the memory that was freed. */
function churn(wasm) {
  wasm.__collect();
  wasm.onlyLitter(5000);
  for (let i = 0; i < 2000; i++) wasm.greet("?".repeat(i % 40), 1);
}

describe.each([
  ["a debug build with the tracker", debug],
  ["a release build", release],
])("%s", (_, { start }) => {
  let wasm;
  beforeEach(async () => void (wasm = await start()));

  it("takes back all that a call allocated", () => {
    expect(wasm.onlyLitter(1000)).toBe(4890);
    const size = sizeOf(wasm);
    for (let i = 0; i < 200; i++) wasm.onlyLitter(1000);
    expect(sizeOf(wasm)).toBe(size);
    expect(wasm.figures()).toBe("201 0 0 0");
  });

  it("keeps a result, with what it holds", () => {
    expect(wasm.words("to be or")).toEqual(["TO", "BE", "OR"]);
    expect(wasm.figures()).toBe("1 1 5 0");
    expect(wasm.greet("you")).toBe("hello, you");
    expect(wasm.generic()).toBe("aa11");
  });

  it("keeps what was stored in an older object, left in a global or pinned", () => {
    wasm.stock("tea");
    wasm.remember("ab");
    const address = wasm.pinned("pin");
    expect(wasm.figures()).toBe("3 3 6 0");
    churn(wasm);
    expect([wasm.label(), wasm.recall()]).toEqual(["tea! tea?", "abab"]);
    expect(String.fromCharCode(...new Uint16Array(wasm.memory.buffer, address, 4))).toBe("pin.");
    wasm.__unpin(address);
    expect(() => wasm.__unpin(address)).toThrow("Object is not pinned");
    expect(() => wasm.pinTwice()).toThrow("Object already pinned");
  });

  it("does not keep what a global held only for a while", () => {
    wasm.borrowGlobal();
    expect(wasm.figures()).toBe("1 0 0 0");
  });

  it("does not keep the parts of a template literal", () => {
    expect(wasm.template(9)).toBe("9 and 10 and 11".length);
    expect(wasm.figures()).toBe("1 0 0 0");
  });

  it("does not let a kept string hold its arena", () => {
    for (let i = 0; i < 1000; i++) {
      wasm.pinned("x");
      wasm.greet("you", 300);
    }
    expect(wasm.escapedBytes()).toBe(1000 * (4 + 20));
    expect(sizeOf(wasm)).toBeLessThanOrEqual(MIB);
  });

  it("gives escaped objects to the collector, which frees them", () => {
    for (let i = 0; i < 300; i++) expect(wasm.buffer(MIB / 4).byteLength).toBe(MIB / 4);
    expect(sizeOf(wasm)).toBeLessThanOrEqual(4 * MIB);
  });

  it("takes back the part of each nested call", () => {
    wasm.setLimit(MIB);
    expect(wasm.fibonacci(22)).toBe(17711);
    expect(wasm.inLoop(100)).toBe(489_000);
    expect(wasm.figures()).toBe("2 0 0 0");
  });

  it("falls back to the collector at 16 MiB, and so stays bounded", () => {
    expect(wasm.onlyLitter(100_000)).toBe(688_890);
    expect(wasm.figures()).toBe("1 0 0 0");
    expect(wasm.onlyLitter(1_000_000)).toBe(7_888_890);
    expect(wasm.figures()).toBe("2 0 0 1");
    expect(sizeOf(wasm)).toBeLessThanOrEqual(64 * MIB);
  });

  it("stays usable after any number of aborts", () => {
    for (let i = 0; i < 5000; i++) expect(() => wasm.fail("tea")).toThrow("no tea");
    churn(wasm);
    expect(wasm.recall()).toBe("tea4.0");
    expect(sizeOf(wasm)).toBeLessThanOrEqual(MIB);
  });

  it("stays usable after a trap", () => {
    expect(() => wasm.trap("tea")).toThrow("unreachable");
    expect(wasm.greet("you")).toBe("hello, you");
    churn(wasm);
    expect(wasm.recall()).toBe("tea#");
  });

  it("takes an import's result into the arena", () => {
    expect(wasm.interview("a")).toBe("a:a?");
    expect(wasm.figures()).toBe("1 1 1 0");
  });

  it("survives an import that calls the module, and one that throws", async () => {
    wasm = await start((question) => {
      if (question === "b?") throw new Error("no answer");
      churn(wasm);
      expect(() => wasm.fail("tea")).toThrow("no tea");
      return wasm.greet(question);
    });
    expect(wasm.interview("a")).toBe("a:hello, a?");
    expect(() => wasm.interview("b")).toThrow("no answer");
    expect(wasm.interview("c")).toBe("c:hello, c?");
  });

  it.each([16 * MIB, 1000, 0])("frees the structs that new made, at a limit of %i", (limit) => {
    wasm.setLimit(limit);
    expect(wasm.walk(1000)).toBe(3000);
    for (let i = 0; i < 100; i++) wasm.walk(1000);
    expect(sizeOf(wasm)).toBeLessThanOrEqual(MIB / 4);
  });

  it.each([16 * MIB, 0])("gives lasting structs to the heap, at a limit of %i", (limit) => {
    wasm.setLimit(limit);
    const addresses = [wasm.sumOf(2, 3), wasm.lasting(), wasm.resized()];
    churn(wasm);
    wasm.walk(100);
    expect(addresses.flatMap((address) => doublesAt(wasm, address))).toEqual([3, 4, 5, 6, 7, 8]);
    for (const address of addresses) wasm.free(address);
  });
});

describe("with the tracker", () => {
  it("counts each object, and frees it as the call returns", async () => {
    const wasm = await debug.start();
    const before = statsOf(wasm);
    wasm.walk(10);
    const after = statsOf(wasm);
    expect(after).toMatchObject({ live: before.live, peak: before.live + 12 * 16 });
    expect([after.allocs - before.allocs, after.frees - before.frees]).toEqual([12, 12]);
  });

  it("holds a call to the budget", async () => {
    const wasm = await debug.start();
    wasm.setBudget(100_000);
    expect(() => wasm.buffer(200_000)).toThrow("the budget is 100000");
    expect(wasm.buffer(1000).byteLength).toBe(1000);
  });
});

describe("InArena.explain", () => {
  it("names what escaped and the line, the most frequent first", async () => {
    const wasm = await debug.start();
    wasm.pinned("a");
    for (let i = 0; i < 4; i++) wasm.stock("tea");
    for (let i = 0; i < 3; i++) wasm.remember("ab");
    for (let i = 0; i < 2; i++) wasm.greet("you");
    wasm.setLimit(100);
    wasm.walk(10);
    expect(wasm.explain().split("\n")).toEqual([
      `main.ts:${lineOf("this.item = new")}: Item was stored in an older Shelf (4 times)`,
      `main.ts:${lineOf("latest = name + name")}: String was left in the global latest (3 times)`,
      `main.ts:${lineOf("return greeting")}: String was returned (2 times)`,
      `main.ts:${lineOf("const address = __pin")}: String was pinned (once)`,
      `main.ts:${lineOf("return new V(this.x")}: fell back to the collector: the arena reached its limit, or the memory did (once)`,
    ]);
    wasm.resetFigures();
    expect([wasm.explain(), wasm.figures()]).toEqual(["", "0 0 0 0"]);
  });

  it("says what it needs in a release build", async () => {
    expect((await release.start()).explain()).toContain("--debug");
  });
});

it.each([
  ["a debug build", debug],
  ["a release build", release],
])("raises no finding under the checker, in %s", async (_, { bytes }) => {
  const imports = { env: { abort() {} }, main: { ask: (question) => question } };
  const { instance, checker } = await check(bytes, imports);
  const { onlyLitter, walk, fibonacci, sumOf, free } = instance.exports;
  expect([onlyLitter(1000), walk(100), fibonacci(10)]).toEqual([4890, 300, 55]);
  for (let i = 0; i < 1000; i++) instance.exports.buffer(i);
  for (let i = 0; i < 40; i++) instance.exports.grown(i);
  free(sumOf(1, 2));
  expect(checker.report().findings).toEqual([]);
  sumOf(1, 2);
  expect(checker.report().findings).toMatchObject([{ kind: "leak" }]);
});
