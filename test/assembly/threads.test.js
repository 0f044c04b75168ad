// Several instances on one shared memory, in real workers.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { beforeEach, describe, expect, test } from "vitest";
import { SharedArena, addressOf, attach, f64, readLayouts, u8 } from "linmem";
import { compile, load, tryCompile } from "../support/assemblyscript.js";
import { areIntact, statsOf } from "./fixture.js";

const PAGE = 65536;
const MAXIMUM = 2048;
const THREADS = ["--enable", "threads", "--importMemory", "--sharedMemory"];
const source = readFileSync(new URL("fixtures/assembly/threads.ts", import.meta.url), "utf8");
const build = (flags) =>
  compile(source, {
    transforms: ["linmem/transform", "linmem/tracking"],
    flags: [...THREADS, "--maximumMemory", `${MAXIMUM}`, ...flags],
  });

describe.each([
  ["a debug build on the incremental runtime", await build([])],
  ["an optimised build on the minimal runtime", await build(["-O1", "--runtime", "minimal"])],
])("in %s", (_, bytes) => {
  const module = new WebAssembly.Module(bytes);
  let memory, wasm, heap;
  const instantiate = () => load(module, { env: { memory } });
  beforeEach(async () => {
    memory = new WebAssembly.Memory({ initial: 1, maximum: MAXIMUM, shared: true });
    wasm = await instantiate();
    heap = attach(wasm);
  });
  const zeroed = (size) => addressOf(heap.allocSlice(u8, size));

  /** Runs each `[job, ...args]` in a worker of its own, all at once, and gives their results. */
  function runTogether(jobs) {
    const shared = { module, memory, gate: new Int32Array(new SharedArrayBuffer(4)) };
    return Promise.all(
      jobs.map(async ([job, ...args]) => {
        const workerData = { ...shared, workers: jobs.length, job, args };
        const worker = new Worker(new URL("fixtures/thread.js", import.meta.url), { workerData });
        return (await once(worker, "message"))[0];
      }),
    );
  }

  function blocksAt(records, count, tag) {
    const words = new Uint32Array(memory.buffer, records, 2 * count);
    return Array.from({ length: count }, (_, i) => ({
      address: words[2 * i],
      size: words[2 * i + 1],
      tag,
    }));
  }
  const totalOf = (blocks) => blocks.reduce((sum, { size }) => sum + size, 0);

  test.each([
    ["with room for all", 8 << 20, false],
    ["until it is full", 2 << 20, true],
  ])(
    "modules and hosts share an arena %s, with no overlap and exact figures",
    async (_, size, fills) => {
      const count = 40_000;
      const jobs = ["fillArena", "fillOnHost", "fillArena", "fillOnHost"];
      const address = zeroed(size);
      const records = jobs.map(() => zeroed(8 * count));
      const made = await runTogether(
        jobs.map((job, i) => [job, address, size, records[i], count, i + 1]),
      );

      const blocks = made.flatMap((each, i) => blocksAt(records[i], each, i + 1));
      const arena = SharedArena.over(memory, address, size);
      expect(areIntact(wasm, blocks)).toBe(true);
      expect([arena.used, arena.allocCount]).toEqual([totalOf(blocks), blocks.length]);
      expect(arena.failedCount).toBe(made.filter((each) => each < count).length);
      expect(arena.failedCount > 0).toBe(fills);
    },
  );

  test("instances share the heap as it grows, with no overlap and exact figures", async () => {
    const [count, tags] = [20_000, [1, 2, 3]];
    const records = tags.map(() => zeroed(8 * count));
    const [before, sizeBefore] = [statsOf(wasm), memory.buffer.byteLength];
    await runTogether(tags.map((tag, i) => ["churnHeap", records[i], count, tag]));

    const blocks = tags.flatMap((tag, i) => blocksAt(records[i], count, tag));
    expect(memory.buffer.byteLength).toBeGreaterThan(4 * sizeBefore);
    expect(areIntact(wasm, blocks)).toBe(true);
    expect(statsOf(wasm)).toMatchObject({
      live: before.live + totalOf(blocks),
      allocs: before.allocs + 3 * blocks.length,
      frees: before.frees + 2 * blocks.length,
      reallocs: blocks.length,
    });
    for (const { address } of blocks) wasm.free(address);
    expect(statsOf(wasm).live).toBe(before.live);
  });

  test("an arena lies in pages that another thread added", async () => {
    const [address] = await runTogether([["heapAlloc", 100 * PAGE]]);
    const at = address + 99 * PAGE;
    const hit = wasm.allocHit(at, 1024);
    expect(hit).toBe(at + 64);
    expect(addressOf(SharedArena.over(heap.memory, at, 1024).alloc(f64, 1))).toBe(hit + 16);
  });

  test("a new instance leaves the heap and its budget as they are", async () => {
    const first = wasm.heapAlloc(100);
    wasm.setBudget(1000);
    const other = await instantiate();
    expect(other.heapAlloc(100)).not.toBe(first);
    expect(() => other.heapAlloc(900)).toThrow("200 are live, and the budget is 1000");
    expect(statsOf(wasm)).toMatchObject({ live: 200, allocs: 2, failed: 1 });
  });

  test("an abort in the allocator lets go of the lock", async () => {
    const [block, next] = [wasm.heapAlloc(8), wasm.heapAlloc(8)];
    wasm.free(block);
    expect(() => wasm.free(block)).toThrow("it was freed already");
    expect(() => wasm.heapAlloc(MAXIMUM * PAGE)).toThrow("the memory cannot grow");
    expect(wasm.malloc(MAXIMUM * PAGE)).toBe(0);
    wasm.free(next);
    expect(statsOf(wasm)).toMatchObject({ live: 0, failed: 2 });
  });

  test("the host and a module see one arena", async () => {
    const { Hit } = await readLayouts(bytes);
    const address = zeroed(64 + 64);
    const arena = SharedArena.over(memory, address, 128);
    const byte = arena.alloc(u8, 255);
    expect(heap.view(Hit, wasm.allocHit(address, 128)).worker).toBe(7);
    expect(wasm.allocSlice(address, 128, 2)).toBe(address + 64 + 32);
    expect(() => wasm.allocSlice(address, 128, 2)).toThrow(
      "24 bytes in the shared arena: 48 are used and 16 remain",
    );
    expect(arena.tryAllocSlice(f64, 3).error).toMatchObject({ code: "ARENA_FULL" });
    expect(wasm.arenaFigures(address, 128)).toBe(48_048_003_002);

    arena.reset();
    expect(() => byte.get()).toThrow("after its arena was reset");
    expect(heap.view(Hit, wasm.allocHit(address, 128)).worker).toBe(7);
    wasm.resetArena(address, 128);
    expect([arena.used, arena.remaining, arena.allocCount, arena.highWater]).toEqual([
      0, 64, 0, 48,
    ]);
  });

  test("bytes that cannot be an arena are refused on both sides", () => {
    const address = zeroed(256);
    SharedArena.over(memory, address, 256);
    for (const over of [wasm.allocHit, (...args) => SharedArena.over(memory, ...args)]) {
      expect(() => over(address, 128)).toThrow("neither zero nor a shared arena of 128 bytes");
      expect(() => over(address + 2, 128)).toThrow("starts at a multiple of 4");
      expect(() => over(address, 63)).toThrow("takes at least 64 bytes, not 63");
      expect(() => over(address, 1000 * PAGE)).toThrow("the memory");
    }
    expect(() => SharedArena.over(heap, address, 256)).toThrow("takes a WebAssembly.Memory");
  });
});

test.each([
  ["without threads", "SharedArena.over(64, 64);", [], "compile with --enable threads"],
  [
    "a managed object",
    "SharedArena.over(64, 64).alloc<string>();",
    ["--enable", "threads"],
    "no C layout",
  ],
])("a shared arena refuses %s", async (_, code, flags, message) => {
  const { messages } = await tryCompile(`import { SharedArena } from "linmem/assembly"; ${code}`, {
    flags,
  });
  expect(messages).toContain(message);
  expect(messages.match(/^ERROR/gm)).toHaveLength(1);
});

test("a build without threads has no lock", async () => {
  const { files } = await tryCompile(`export * from "linmem/assembly/exports";`, {
    transforms: ["linmem/tracking"],
    flags: ["--textFile", "main.wat"],
  });
  expect(files["main.wat"]).toContain("trackedFree");
  expect(files["main.wat"]).not.toMatch(/atomic|heap-lock\/(un)?lock/);
});
