import { readFileSync } from "node:fs";
import { Color, Point2D, Rect, addressOf, createSandbox, fromBytes, u8 } from "linmem";
import { check } from "linmem/check";
import { recordHistory, snapshotOfModule, takeSnapshot } from "linmem/snapshot";
import { describe, expect, test } from "vitest";
import { compileC } from "../support/clang.js";
import { failureOf } from "../support/failure.js";
import { assemble } from "../support/small-heap.js";
import { tool } from "../support/tools.js";

const SHOP = readFileSync(new URL("shop.c", import.meta.url), "utf8");

const valueOf = ({ memory }, { layout, address, size }) =>
  fromBytes(layout, memory.subarray(address, address + size));
const eventsOf = ({ history }) =>
  [...history].map((each) => (each.freedAt ? "-" : "+") + each.type);

describe("of a heap", () => {
  test("it is a copy, with each block and its type", async () => {
    const { heap } = await createSandbox();
    const rect = heap.alloc(Rect, { width: 3 });
    heap.allocCString("hello");
    const snapshot = takeSnapshot(heap);
    rect.width = 4;
    expect([...snapshot.blocks]).toMatchObject([
      { address: addressOf(rect), size: 32, allocator: "malloc", type: "Rect", layout: Rect },
      { size: 6, type: "C string" },
    ]);
    expect(valueOf(snapshot, snapshot.blocks.at(0)).width).toBe(3);
    expect(snapshot.types).toEqual([Rect]);
    expect(snapshot.history.length).toBe(0);
  });

  test("an address finds its block, and the bytes on either side find none", async () => {
    const { heap } = await createSandbox();
    const address = addressOf(heap.alloc(Rect));
    const { blocks } = takeSnapshot(heap);
    const found = [-1, 0, 31, 32].map((offset) => blocks.around(address + offset)?.type);
    expect(found).toEqual([undefined, "Rect", "Rect", undefined]);
  });

  test("its module gives the static data, the stack and the types", async () => {
    const { heap, exports, bytes } = await createSandbox();
    const block = addressOf(heap.alloc(Color));
    const { regions, types } = takeSnapshot(heap, { module: bytes });
    const [data, stack] = regions;
    expect([data.kind, stack.kind]).toEqual(["static", "stack"]);
    expect(exports.greeting() - data.address).toBeLessThan(data.size);
    expect(stack.address + stack.size).toBeLessThan(block);
    expect(types.map(({ name }) => name)).toEqual(["Point2D", "Rect", "Color", "Complex32"]);
  });

  test("each chunk of an arena is a region with a cursor", async () => {
    const { heap } = await createSandbox();
    const arena = heap.arena({ chunkSize: 64 });
    arena.allocSlice(u8, 40);
    arena.allocSlice(u8, 50);
    const used = () => takeSnapshot(heap).regions.map(({ address, cursor }) => cursor - address);
    expect(used()).toEqual([40, 50]);
    arena.reset();
    expect(used()).toEqual([0, 0]);
  });

  test("a history has allocations and frees, those in arenas too", async () => {
    const { heap } = await createSandbox();
    recordHistory(heap);
    heap.recordSites = true;
    heap.free(heap.alloc(Rect));
    const arena = heap.arena();
    arena.alloc(Color);
    const mark = arena.mark();
    arena.alloc(Point2D);
    arena.rewind(mark);
    const snapshot = takeSnapshot(heap);
    expect(eventsOf(snapshot)).toEqual(["+Rect", "-Rect", "+Color", "+Point2D", "-Point2D"]);
    expect([...snapshot.blocks]).toMatchObject([{ allocator: "arena", type: "Color" }]);
    expect(snapshot.blocks.at(0).site[0].file).toMatch(/take\.test\.js$/);
  });

  test("a full history keeps the latest events, and says so", async () => {
    const { heap } = await createSandbox();
    recordHistory(heap, { limit: 3 });
    for (let size = 1; size <= 5; size++) heap.allocSlice(u8, size);
    const snapshot = takeSnapshot(heap);
    expect(eventsOf(snapshot)).toEqual(["+u8[3]", "+u8[4]", "+u8[5]"]);
    expect(snapshot.notes).toEqual(["The history leaves out the first 2 events."]);
  });

  test("wrong arguments are named", async () => {
    const sandbox = await createSandbox();
    expect(failureOf(() => takeSnapshot(sandbox)).message).toContain("a heap or a checker");
    expect(failureOf(() => recordHistory(sandbox.heap, { limit: 0 })).message).toContain("not 0");
    expect(failureOf(() => takeSnapshot(sandbox.heap, { types: [1] })).message).toContain(
      "types[0]",
    );
  });
});

describe.skipIf(!tool("clang"))("of a C program", () => {
  test("under the checker it has findings, freed blocks, the stack and variables", async () => {
    const { instance, checker } = await check(compileC(SHOP, ["-g"]), {}, { name: "shop" });
    recordHistory(checker);
    instance.exports.run();
    const snapshot = takeSnapshot(checker);
    const [stale, leak] = snapshot.findings;
    expect([stale.kind, leak.kind]).toEqual(["use-after-free", "leak"]);
    expect(snapshot.blocks.around(stale.address).freedAt[0]).toMatchObject({ line: 24 });
    // Newer linkers put the stack first.
    expect(snapshot.regions.map(({ kind }) => kind).sort()).toEqual(["stack", "static"]);
    expect([...snapshot.history].map(({ freedAt }) => !freedAt)).toEqual([true, true, true, false]);
    const shelf = [...snapshot.blocks].find(({ name }) => name === "shelf");
    expect(snapshot.blocks.around(valueOf(snapshot, shelf)).allocator).toBe("calloc");
  });

  test("what was not checked is noted", async () => {
    const { checker } = await check(compileC(SHOP));
    const { notes } = takeSnapshot(checker, { report: checker.report({ leaks: false }) });
    expect(notes).toContainEqual(expect.stringMatching(/^Not checked: leak/));
  });

  test.each(["-gdwarf-4", "-gdwarf-5"])("its file alone gives its variables (%s)", (flag) => {
    const snapshot = snapshotOfModule(compileC(SHOP, [flag]));
    const special = [...snapshot.blocks].find(({ name }) => name === "special");
    expect(valueOf(snapshot, special)).toEqual({ name: "lamp", price: 12.5, next: 0 });
    expect(snapshot.types).toContain(special.layout);
  });

  test("without debug information it says how to get types", () => {
    const { notes, memory } = snapshotOfModule(compileC(SHOP, ["-Wl,--strip-debug"]));
    expect(notes).toEqual(["The module has no types: build it with -g."]);
    expect(Buffer.from(memory).includes("lamp")).toBe(true);
  });
});

test("a side module's data is shown from address 0, with a note", () => {
  const { memory, notes } = snapshotOfModule(
    assemble(`(module
      (import "env" "memory" (memory 1))
      (import "env" "__memory_base" (global i32))
      (data (global.get 0) "side"))`),
  );
  expect(Buffer.from(memory.subarray(0, 4)).toString()).toBe("side");
  expect(notes[0]).toContain("The host decides where this data goes");
});
