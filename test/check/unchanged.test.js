// A checked program computes what the plain one does, whatever it or its host gets up to.

import { CheckedModule } from "linmem/check";
import { describe, expect, test } from "vitest";
import { compileC } from "../support/clang.js";
import { tool } from "../support/tools.js";
import { heapModule, start } from "./wat.js";

/** `(table 1 funcref (ref.func 0))`, a function that gives 7, and `call`, which calls through it. */
const TABLE_WITH_INITIALISER = Buffer.from(
  [
    "0061736d01000000",
    "0105016000017f",
    "0303020000",
    "0409014000700001d2000b",
    "0503010001",
    "0708010463616c6c0001",
    "0a0e02040041070b070041001100000b",
  ].join(""),
  "hex",
);

test.skipIf(!WebAssembly.validate(TABLE_WITH_INITIALISER))(
  "a table's initialiser names the same function",
  () => {
    expect(start(TABLE_WITH_INITIALISER).call()).toBe(7);
  },
);

test("compile options reach the engine", () => {
  const seen = [];
  const compileOptions = new Proxy({}, { get: (_, name) => void seen.push(name) });
  new WebAssembly.Module(heapModule(), compileOptions);
  const plain = new Set(seen.splice(0));
  const module = new CheckedModule(heapModule(), { compileOptions });
  seen.length = 0;
  module.instantiateSync();
  expect(new Set(seen)).toEqual(plain);
});

test("a trace that the program prints has the module's own name and functions", () => {
  const bytes = heapModule({ more: `(func $crash (export "crash") unreachable)` });
  const topFrame = ({ crash }) => {
    try {
      crash();
    } catch ({ stack }) {
      return stack.split("\n")[1].replace(/\(.*/, "");
    }
  };
  expect(topFrame(start(bytes))).toBe(
    topFrame(new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports),
  );
});

describe.skipIf(!tool("clang"))("with dlmalloc and no names", () => {
  const SOURCE = `#include <stdlib.h>
    static unsigned total;
    void *make(int size) { return malloc(size); }
    void release(void *block) { free(block); }
    void *counted(int size) { total += size; return malloc(size); }
    void uncounted(void *block) { total--; free(block); }
    unsigned sum(void) { return total; }
    void poke(char *at) { *at = 7; }
    int peek(char *at) { return *at; }
    void wipe(volatile char *at, int size) { while (size--) *at++ = 0; }`;
  const build = (...flags) => compileC(SOURCE, ["-s", ...flags]);

  test("a host may put back an earlier memory", () => {
    const { make, release, poke, memory, checker } = start(build());
    const kept = make(100);
    const saved = new Uint8Array(memory.buffer).slice();
    release(kept);
    const lost = make(40);
    new Uint8Array(memory.buffer).set(saved);
    poke(kept);
    release(kept);
    const blocks = [make(300), make(40)];
    blocks.forEach((block) => poke(block + 39));
    blocks.forEach((block) => release(block));
    expect(lost).not.toBe(0);
    const { findings, modules } = checker.report();
    expect(findings).toEqual([]);
    expect(modules[0].notes.join()).toMatch(/put back an earlier memory/);
    poke(make(5) + 5);
    expect(checker.report({ leaks: false }).findings).toMatchObject([{ kind: "heap-overflow" }]);
  });

  test("a memory that is nearly full holds nearly as much", () => {
    const bytes = build("-Wl,--max-memory=1048576");
    const fill = ({ make }) => {
      let blocks = 0;
      while (make(24) !== 0) blocks++;
      return blocks;
    };
    const run = start(bytes);
    const plain = fill(new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports);
    expect(fill(run)).toBeGreaterThan(plain * 0.85);
    expect(run.checker.modules[0].notes.join()).toMatch(/narrower red zones.*memory/);
  });

  test("blocks stay checked as the heap grows a thousandfold", () => {
    const { make, release, peek, findings } = start(build());
    const blocks = Array.from({ length: 14 }, (_, nth) => [make(1000 << nth), 1000 << nth]);
    for (const [block, size] of blocks) peek(block + size - 1);
    expect(findings()).toEqual([]);
    for (const [block, size] of blocks) peek(block + size);
    release(blocks[0][0]);
    peek(blocks[0][0]);
    expect(findings().map(({ kind, count }) => [kind, count])).toEqual([
      ["heap-overflow", blocks.length],
      ["use-after-free", 1],
    ]);
  });

  test("a long overflow hides no later fault", () => {
    const { make, peek, wipe, memory, findings } = start(build());
    const block = make(8);
    wipe(block, memory.buffer.byteLength - block);
    peek(block - 16);
    expect(findings().map(({ access }) => access)).toContain("read");
  });

  test("a host that fills the free heap with ones causes no finding", () => {
    const { make, peek, memory, findings } = start(build());
    const block = make(8);
    new Uint8Array(memory.buffer).fill(0xff, block + 64);
    for (let at = 0; at < 8; at++) peek(block + at);
    expect(findings()).toEqual([]);
  });

  test("a wrapper that is named as the allocator is left as it is", () => {
    const { counted, uncounted, sum, kinds } = start(build(), {
      allocator: { malloc: "counted", free: "uncounted" },
    });
    const block = counted(10);
    uncounted(block);
    uncounted(block);
    expect([sum(), kinds()]).toEqual([8, ["double-free"]]);
  });

  test("an overflow onto a tag does not lead the allocator astray", () => {
    const { make, release, poke, kinds } = start(build(), { quarantineBytes: 0 });
    for (let round = 0; round < 50; round++) {
      const block = make(12);
      for (let at = -8; at < 20; at++) poke(block + at);
      release(block);
    }
    expect(kinds()).toEqual(["heap-overflow"]);
    expect(make(100_000)).not.toBe(0);
  });
});
