// Writes by plain JavaScript, which are noticed by what they leave behind.

import { formatFinding } from "linmem/check";
import { beforeAll, describe, expect, test } from "vitest";
import { tryCompile } from "../support/assemblyscript.js";
import { SMALL_MEMORY, compileC } from "../support/clang.js";
import { failureOf } from "../support/failure.js";
import { tool } from "../support/tools.js";
import { SMALL_ASSEMBLY_MEMORY, hideLevel } from "./compilers.js";
import { heapModule, start } from "./wat.js";

const THIS_FILE = expect.stringMatching(/host\.test\.js$/);
const hex = (address) => `0x${address.toString(16)}`;
const inThisFile = expect.arrayContaining([expect.objectContaining({ file: THIS_FILE })]);

const C = `
  #include <malloc.h>
  #include <stdlib.h>
  void *make(int size) { return malloc(size); }
  void release(void *block) { free(block); }
  void *resize(void *block, int size) { return realloc(block, size); }
  void *cleared(int size) { return calloc(1, size); }
  int usable(void *block) { return malloc_usable_size(block); }
  void poke(char *at) { *at = 7; }
  void bump(char *at) { ++*at; }
  void smear(char *at, int size) { __builtin_memset(at, 7, size); }`;

const ASSEMBLY = `
  export function make(size: usize): usize { return heap.alloc(size); }
  export function release(block: usize): void { heap.free(block); }
  export function poke(at: usize): void { store<u8>(at, 7); }
  export function grown(): i32 {
    let sum = 0;
    for (let size = 1; size < 40; size++) {
      const object = __renew(__new(size, idof<ArrayBuffer>()), size + 3);
      sum += load<u8>(object + size);
      store<u8>(object + size + 1, 1);
    }
    __collect();
    return sum;
  }`;

const C_FLAGS = ["-mbulk-memory", SMALL_MEMORY];
const asc = async (flags) =>
  (await tryCompile(ASSEMBLY, { flags: [...flags, ...SMALL_ASSEMBLY_MEMORY] })).bytes;
const once = (make, made) => () => (made ??= make());
const named = once(() => compileC(C, [...C_FLAGS, "-g"]));
const stripped = once(() => compileC(C, [...C_FLAGS, ...hideLevel("-O2"), "-Wl,--strip-all"]));
const tlsf = once(() => asc(["--debug"]));

function open(bytes, options) {
  const module = start(bytes, options, { env: { abort: () => expect.fail("abort") } });
  const churn = () => {
    for (let size = 1; size < 300; size += 7) module.release(module.make(size));
  };
  return { ...module, churn, bytes: () => new Uint8Array(module.memory.buffer) };
}

describe.each([
  ["dlmalloc", named, "clang"],
  ["dlmalloc without names", stripped, "clang"],
  ["TLSF", tlsf],
  ["an allocator known by its names", heapModule],
])("with %s", (_, compile, needs) => {
  const it = test.skipIf(needs && !tool(needs));
  let module;
  beforeAll(async () => {
    if (!needs || tool(needs)) module = await compile();
  });

  it("a string's bytes past the end are found when the block is freed", () => {
    const { make, release, bytes, findings } = open(module);
    const text = "żółć żółć";
    const block = make(text.length + 1);
    bytes().set(new TextEncoder().encode(`${text}\0`), block);
    release(block);
    expect(findings()).toMatchObject([
      {
        kind: "heap-overflow",
        message: `the host wrote 8 bytes at ${hex(block + 10)}, 0 bytes after a block of 10 bytes at ${hex(block)}; noticed when the block was freed`,
        access: "write",
        stack: inThisFile,
        block: { address: block, site: inThisFile },
        count: 1,
      },
    ]);
  });

  it("a NUL just past the end is found at every size, and the heap goes on working", () => {
    const { make, release, bytes, findings, churn } = open(module, { quarantineBytes: 512 });
    for (let size = 1; size <= 64; size++) {
      const block = make(size);
      bytes()[block + size] = 0;
      release(block);
    }
    churn();
    expect(findings()).toMatchObject([{ kind: "heap-overflow", size: 1, count: 64 }]);
  });

  it("the report finds an overflow of a live block, and counts it once", () => {
    const seen = [];
    const { make, release, bytes, findings } = open(module, {
      onFinding: (each) => seen.push(each),
    });
    const block = make(20);
    bytes().fill(65, block, block + 24);
    expect(findings()[0].message).toMatch(/wrote 4 bytes .* noticed at the report$/);
    findings();
    release(block);
    expect(findings()).toMatchObject([{ kind: "heap-overflow", count: 1 }]);
    expect(seen).toHaveLength(1);
  });

  it.each([
    ["at the report", {}],
    ["when the block left the quarantine", { quarantineBytes: 4096 }],
  ])("a write after free is found %s", (when, options) => {
    const { make, release, bytes, findings, churn } = open(module, options);
    const block = make(1000);
    bytes().fill(9, block, block + 1000);
    release(block);
    expect(bytes()[block + 501]).toBe(9);
    bytes()[block + 501] = 0;
    churn();
    expect(findings()).toMatchObject([
      {
        kind: "use-after-free",
        message: `the host wrote to a freed block of 1000 bytes at ${hex(block)}; noticed ${when}`,
        block: { site: inThisFile, freedAt: inThisFile },
        count: 1,
      },
    ]);
    expect(formatFinding(findings()[0])).toMatch(/was freed\n[^]*was allocated/);
  });

  it("the module's own faults are not laid to the host too", () => {
    const { make, release, poke, findings, churn } = open(module, { quarantineBytes: 2048 });
    const [live, freed] = [make(13), make(13)];
    release(freed);
    poke(live + 13);
    poke(freed);
    release(live);
    churn();
    expect(findings().map(({ message }) => message.slice(0, 8))).toEqual(["write of", "write of"]);
  });

  it("a memory that the host puts back raises nothing", () => {
    const { make, release, bytes, kinds } = open(module);
    const kept = make(24);
    const saved = bytes().slice();
    bytes().fill(1, kept, kept + 24);
    release(kept);
    for (let size = 1; size < 20; size++) make(size);
    bytes().set(saved);
    make(100);
    expect(kinds()).toEqual([]);
  });

  it("halt stops the free, but lets a report be made", () => {
    const { make, release, bytes, kinds } = open(module, { halt: true });
    const [first, second] = [make(5), make(5)];
    bytes()[first + 5] = bytes()[second + 5] = 0;
    expect(failureOf(() => release(first))).toMatchObject({ code: "HALTED" });
    expect(kinds()).toEqual(["heap-overflow", "heap-overflow"]);
  });
});

describe.skipIf(!tool("clang")).each([
  ["with names", named],
  ["without names", stripped],
])("a heap of chunks %s", (_, compile) => {
  test("mends the tag that an underflow lands on", () => {
    const { make, release, bytes, findings, churn } = open(compile(), { quarantineBytes: 0 });
    const block = make(16);
    bytes().fill(0xff, block - 6, block);
    release(block);
    churn();
    expect(findings()).toHaveLength(1);
    expect(findings()[0].message).toMatch(/wrote 6 bytes at \w+, 6 bytes before a block of 16/);
  });

  test("mends a tag before realloc reads it", () => {
    const { make, resize, bytes, findings } = open(compile());
    const block = make(12);
    bytes().fill(66, block, block + 16);
    const moved = resize(block, 500);
    expect([...bytes().subarray(moved, moved + 12)]).toEqual(Array(12).fill(66));
    expect(findings()).toHaveLength(1);
    expect(findings()[0].message).toMatch(/noticed when the block was resized or measured$/);
  });

  test("blames one block for an overflow that runs into the next, and goes on", () => {
    const { make, release, bytes, findings, churn } = open(compile(), { quarantineBytes: 0 });
    const blocks = Array.from({ length: 4 }, () => make(16));
    bytes().fill(0x40, blocks[1], blocks[2] + 4);
    for (const block of blocks.toReversed()) release(block);
    churn();
    expect(findings()).toMatchObject([{ block: { address: blocks[1] }, count: 1 }]);
  });

  test("lets the host use what malloc_usable_size and realloc give", () => {
    const { make, release, resize, usable, cleared, bytes, kinds } = open(compile(), {
      quarantineBytes: 1024,
    });
    for (let size = 1; size < 200; size += 3) {
      let block = make(size);
      bytes().fill(1, block, block + usable(block));
      for (const next of [size + 2, size * 3, size]) {
        block = resize(block, next);
        bytes().fill(2, block, block + next);
      }
      release(block);
      block = cleared(size);
      expect(Math.max(...bytes().subarray(block, block + size))).toBe(0);
      release(block);
    }
    expect(kinds()).toEqual([]);
  });

  test("does not lay to the host a fill over several blocks, or a write after a read", () => {
    const { make, release, smear, bump, findings } = open(compile());
    const [first, , third, freed] = [make(8), make(8), make(8), make(8)];
    smear(first, third - first + 10);
    release(freed);
    bump(freed);
    expect(findings().filter(({ message }) => message.includes("host"))).toEqual([]);
    expect(findings().map(({ kind }) => kind)).toContain("use-after-free");
  });
});

test.each([
  ["with names", tlsf],
  ["optimised", () => asc(["-O3"])],
])("an object that a collector grows in place sees no paint, %s", async (_, compile) => {
  const { grown, kinds } = open(await compile());
  expect(grown()).toBe(0);
  expect(kinds()).toEqual([]);
});
