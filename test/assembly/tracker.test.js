import fc from "fast-check";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { compile, load, tryCompile } from "../support/assemblyscript.js";
import { areIntact, bytesAt, compileFixture, statsOf } from "./fixture.js";

const MAXIMUM_PAGES = 64;

describe.each([
  ["incremental", ["--enable", "simd", "-O1"]],
  ["minimal", ["--disable", "simd"]],
])("under the %s runtime", (runtime, flags) => {
  let bytes, wasm;
  beforeAll(async () => {
    bytes = await compileFixture("tracker", [
      "--runtime",
      runtime,
      "--maximumMemory",
      `${MAXIMUM_PAGES}`,
      ...flags,
    ]);
  });
  beforeEach(async () => void (wasm = await load(bytes)));

  test("a block counts for exactly what was asked, until it is freed", () => {
    const address = wasm.heapAlloc(1024);
    expect(statsOf(wasm)).toMatchObject({ live: 1024, allocs: 1, frees: 0 });
    wasm.free(address);
    wasm.free(0);
    expect(statsOf(wasm)).toMatchObject({ live: 0, peak: 1024, allocs: 1, frees: 1 });
    wasm.resetPeak();
    expect(statsOf(wasm).peak).toBe(0);
  });

  test("managed objects are counted, and counted as freed once collected", () => {
    expect(wasm.makeGarbage(5000)).toBe(18890);
    const { live, allocs } = statsOf(wasm);
    expect(live).toBeGreaterThan(18890 * 2);
    expect(allocs).toBeGreaterThan(4999);
    wasm.__collect();
    expect(statsOf(wasm)).toMatchObject({ live: 0, allocs, frees: allocs });
  });

  test("a snapshot changes no figure, even when it is collected", () => {
    wasm.makeGarbage(10);
    wasm.__collect();
    wasm.malloc(10);
    const before = statsOf(wasm);
    for (let i = 0; i < 1000; i++) expect(wasm.snapshotLive()).toBe(10n);
    wasm.__collect();
    expect(statsOf(wasm)).toEqual(before);
  });

  test("measuring gives the figures before and after, and the callback's own peak", () => {
    wasm.free(wasm.malloc(5000));
    wasm.malloc(8);
    expect(wasm.__getArray(wasm.measure())).toEqual([8n, 108n, 1032n]);
    expect(statsOf(wasm).peak).toBe(5000);
  });

  test("a budget refuses what would pass it, and the module goes on", () => {
    wasm.setBudget(100);
    const address = wasm.heapAlloc(100);
    expect(wasm.malloc(1)).toBe(0);
    expect(() => wasm.heapAlloc(1)).toThrow("1 bytes: 100 are live, and the budget is 100");
    expect(() => wasm.realloc(address, 101)).toThrow("the budget is 100");
    expect(() => wasm.alloc(1, 64)).toThrow("cannot allocate 1 bytes aligned to 64");
    expect(() => wasm.makeGarbage(1)).toThrow("the budget is 100");
    expect(statsOf(wasm)).toMatchObject({ live: 100, allocs: 1, failed: 5 });
    wasm.free(wasm.realloc(address, 50));
    wasm.liftBudget();
    expect(wasm.makeGarbage(100)).toBe(190);
  });

  test("failNth refuses that allocation only", () => {
    wasm.failNth(3);
    expect([1, 2, 3, 4].map((size) => wasm.malloc(size) !== 0)).toEqual([true, true, false, true]);
    wasm.failNth(1);
    expect(() => wasm.heapAlloc(8)).toThrow("Tracker.failNth chose this allocation");
    expect(statsOf(wasm)).toMatchObject({ live: 7, allocs: 3, failed: 2 });
  });

  test("thousands of refusals leave the module usable", () => {
    wasm.setBudget(0);
    for (let i = 0; i < 5000; i++) {
      expect(() => wasm.heapAlloc(1)).toThrow("the budget is 0");
      expect(() => wasm.alloc(1, 16)).toThrow("aligned to 16");
    }
    wasm.liftBudget();
    expect(wasm.makeGarbage(100)).toBe(190);
  });

  test("at the memory's maximum, malloc gives 0 and freed blocks serve again", () => {
    const blocks = [];
    for (let address; (address = wasm.malloc(100_000));) blocks.push(address);
    expect(blocks.length).toBeGreaterThan(38);
    expect(() => wasm.heapAlloc(1 << 20)).toThrow();
    expect(statsOf(wasm)).toMatchObject({ live: blocks.length * 100_000, allocs: blocks.length });
    blocks.forEach((address) => wasm.free(address));
    expect(wasm.malloc(3 << 20)).not.toBe(0);
  });

  test("impossible sizes and alignments are refused", () => {
    for (const size of [0xffffffff, 0x80000000, 2 ** 30, 2 ** 30 - 64])
      expect(wasm.malloc(size)).toBe(0);
    expect(wasm.tryAlloc(1, 2 ** 31)).toBe(0);
    expect(() => wasm.heapAlloc(0xffffffff)).toThrow("cannot allocate 4294967295 bytes");
    expect(statsOf(wasm)).toMatchObject({ live: 0, allocs: 0 });
    for (const align of [0, 3])
      expect(() => wasm.tryAlloc(1, align)).toThrow(`power of two, not ${align}`);
  });

  test("blocks are aligned, apart and kept, and the counts are exact", async () => {
    const step = fc.record({
      kind: fc.constantFrom("alloc", "alloc", "realloc", "free"),
      size: fc.oneof(fc.nat(40), fc.nat(3000)),
      shift: fc.nat(14),
      pick: fc.nat(),
    });
    const holds = async (steps) => {
      const wasm = await load(bytes);
      const model = { live: 0, peak: 0, allocs: 0, frees: 0, reallocs: 0, failed: 0 };
      const blocks = [];
      for (const [index, { kind, size, shift, pick }] of steps.entries()) {
        const [old] = kind === "alloc" ? [] : blocks.splice(pick % blocks.length, 1);
        model.live -= old?.size ?? 0;
        if (old && kind === "free") {
          wasm.free(old.address);
          model.frees++;
        } else {
          const align = old?.align ?? 2 ** shift;
          const address = old ? wasm.realloc(old.address, size) : wasm.alloc(size, align);
          expect(address % align).toBe(0);
          if (old)
            expect(
              areIntact(wasm, [{ address, size: Math.min(size, old.size), tag: old.tag }]),
            ).toBe(true);
          bytesAt(wasm, address, size).fill(index + 1);
          blocks.push({ address, size, align, tag: index + 1 });
          model[old ? "reallocs" : "allocs"]++;
          model.live += size;
          model.peak = Math.max(model.peak, model.live);
        }
        expect(statsOf(wasm)).toEqual(model);
      }
      expect(areIntact(wasm, blocks)).toBe(true);
    };
    await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 60, size: "max" }), holds));
  });

  test("a program that imports nothing from linmem is tracked", async () => {
    const source = "export function take(size: usize): usize { return heap.alloc(size); }";
    const plain = await load(
      await compile(source, { transforms: ["linmem/tracking"], flags: ["--runtime", runtime] }),
    );
    expect(plain.take(8)).not.toBe(0);
    expect(() => plain.take(2 ** 30)).toThrow("a block holds at most");
  });
});

test("the model's check sees blocks that overlap", () => {
  const wasm = { memory: new WebAssembly.Memory({ initial: 1 }) };
  const blocks = [
    { address: 0, size: 9, tag: 1 },
    { address: 8, size: 8, tag: 2 },
  ];
  for (const { address, size, tag } of blocks) bytesAt(wasm, address, size).fill(tag);
  expect(areIntact(wasm, blocks)).toBe(false);
});

test("the stub runtime is refused by name", async () => {
  const { messages } = await tryCompile("", {
    transforms: ["linmem/tracking"],
    flags: ["--runtime", "stub"],
  });
  expect(messages).toContain("needs the incremental or minimal runtime");
});

test("Tracker without the transform says what to add", async () => {
  const { messages } = await tryCompile(
    'import { Tracker } from "linmem/assembly"; Tracker.snapshot();',
  );
  expect(messages).toContain('to "transform" in asconfig.json');
});

test("an object that grows where it is leaves its block's recorded size alone", async () => {
  const source = `export * from "linmem/assembly/exports";
    export function grow(from: usize, to: usize): void {
      memory.fill(__renew(__new(from, idof<ArrayBuffer>()), to), 0x55, to);
    }`;
  const options = { transforms: ["linmem/tracking"], flags: ["--exportRuntime"] };
  const wasm = await load(await compile(source, options));
  for (let to = 32; to <= 48; to++) wasm.grow(32, to);
  wasm.__collect();
  expect(statsOf(wasm).live).toBe(0);
});

test("a module whose first allocation is heap.alloc compiles without a warning", async () => {
  const source = "export const block = heap.alloc(8); export const list = [block];";
  expect((await tryCompile(source, { transforms: ["linmem/tracking"] })).messages).toBe("");
});
