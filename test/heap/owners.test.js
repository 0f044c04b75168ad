import { beforeEach, describe, expect, test } from "vitest";
import {
  Point2D,
  Rect,
  addressOf,
  array,
  attach,
  createSandbox,
  diffBlocks,
  struct,
  u32,
  u8,
} from "linmem";
import { failureOf } from "../support/failure.js";

let heap, exports, live;
beforeEach(async () => {
  ({ heap, exports } = await createSandbox());
  const start = heap.stats().liveBytes;
  live = () => heap.stats().liveBytes - start;
});

describe("a scope", () => {
  const fill = (scope) => {
    scope.alloc(Rect);
    scope.allocCString("text");
    scope.arena({ chunkSize: 16 }).allocSlice(u8, 100);
    scope.adopt(Point2D, exports.malloc(16));
    heap.free(scope.alloc(Rect));
  };

  test("releases everything on a return and on a throw", () => {
    expect(heap.scope((scope) => (fill(scope), live() > 0))).toBe(true);
    const planted = new Error("planted");
    expect(
      failureOf(() =>
        heap.scope((scope) => {
          fill(scope);
          throw planted;
        }),
      ),
    ).toBe(planted);
    expect(live()).toBe(0);
  });

  test("lasts until an async callback settles, apart from others that overlap it", async () => {
    let open;
    const gate = new Promise((resolve) => (open = resolve));
    const slow = heap.scope(async (scope) => {
      const rect = scope.alloc(Rect, { width: 3 });
      await gate;
      return rect.width;
    });
    await expect(
      heap.scope(async (scope) => {
        await fill(scope);
        throw new Error("planted");
      }),
    ).rejects.toThrow("planted");
    expect(live()).toBe(32);
    open();
    expect([await slow, live()]).toEqual([3, 0]);
  });

  test("refuses to allocate once it has ended, and so do its arenas", () => {
    const [scope, arena] = heap.scope((scope) => [scope, scope.arena()]);
    expect(failureOf(() => scope.alloc(Rect)).message).toBe("cannot use a scope after it ended");
    expect(failureOf(() => arena.alloc(Rect)).message).toBe(
      "cannot use an arena after its scope ended",
    );
    expect(live()).toBe(0);
  });

  test("releases newest first, and goes on past a destructor that throws", () => {
    const order = [];
    const adopt = (scope, name) =>
      scope.adopt(u32, exports.malloc(4), {
        free(address) {
          order.push(name);
          exports.free(address);
          if (name === "b") throw new Error("planted");
        },
      });
    expect(() =>
      heap.scope((scope) => ["a", "b", "c"].forEach((name) => adopt(scope, name))),
    ).toThrow("planted");
    expect([order, live()]).toEqual([["c", "b", "a"], 0]);
  });

  test("keeps its live blocks through many freed ones, and leaves what was handed over", () => {
    const address = heap.scope((scope) => {
      for (let i = 0; i < 1000; i++) {
        const rect = scope.alloc(Rect);
        if (i % 10) heap.free(rect);
      }
      return heap.handOver(scope.alloc(Point2D));
    });
    expect(live()).toBe(16);
    exports.free(address);
    expect(live()).toBe(0);
  });
});

describe("passing ownership", () => {
  test("text and elements go to the module and come back", () => {
    const text = heap.adoptCString(heap.handOver(heap.allocCString("héllo")));
    const numbers = heap.adoptSlice(u32, heap.handOver(heap.allocSlice(u32, [1, 2])), 2);
    expect([text.toString(), numbers.toArray()]).toEqual(["héllo", [1, 2]]);
    heap.free(text);
    heap.free(numbers);
    expect(live()).toBe(0);
  });

  test("a size covers a flexible array", () => {
    const Packet = struct("Packet", { length: u32, data: array(u8) });
    const packet = heap.adopt(Packet, exports.malloc(10), { size: 10 });
    expect(packet.data.withLength(6).length).toBe(6);
    expect(failureOf(() => packet.data.withLength(7)).code).toBe("OUT_OF_BOUNDS");
  });

  test("null, an owned address and a missing destructor are not adopted", () => {
    const address = addressOf(heap.alloc(Rect));
    expect(failureOf(() => heap.adopt(Rect, 0)).message).toMatch("it is null");
    expect(failureOf(() => heap.adoptCString(0)).message).toMatch("it is null");
    for (const each of [address, address + 8])
      expect(failureOf(() => heap.adopt(u32, each)).code).toBe("ALREADY_OWNED");
    expect(failureOf(() => heap.adopt(u32, 8, { free: exports.misspelt })).message).toMatch(
      "free must be a function",
    );
    expect(failureOf(() => attach(heap.memory).adopt(u32, 8)).code).toBe("NO_ALLOCATOR");
  });

  test("a block that the module's free would not find is not handed over", () => {
    const plain = attach(heap.memory, { malloc: exports.malloc, free: exports.free });
    const block = plain.alloc(u8, 0, { align: 4096 });
    expect(failureOf(() => plain.handOver(block)).message).toMatch("aligned_alloc");
    plain.free(block);
    expect(live()).toBe(0);
  });
});

describe("the list of blocks", () => {
  test("gives types, and sites only on request", () => {
    heap.allocSlice(u32, 3);
    heap.recordSites = true;
    (function makeName() {
      heap.allocCString("abc");
    })();
    const [numbers, name] = heap.blocks();
    expect(numbers).toEqual({
      id: 1,
      address: expect.any(Number),
      size: 12,
      allocator: "malloc",
      type: "u32[3]",
    });
    expect(name).toMatchObject({ size: 4, type: "C string" });
    expect(name.site[0]).toMatchObject({
      function: "makeName",
      file: expect.stringMatching(/owners\.test\.js$/),
    });
  });

  test("a diff tells two blocks at one address apart", () => {
    heap.alloc(u8);
    const first = heap.alloc(Rect);
    const before = heap.blocks();
    heap.free(first);
    heap.alloc(Rect);
    const { allocated, freed } = diffBlocks(before, heap.blocks());
    expect(freed).toEqual([before[1]]);
    expect(allocated).toEqual([{ ...before[1], id: 3 }]);
  });
});
