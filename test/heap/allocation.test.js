import { expect, test } from "vitest";
import fc from "fast-check";
import { Rect, addressOf, attach, createSandbox, u64, u8 } from "linmem";
import { failureOf } from "../support/failure.js";

const { heap, exports } = await createSandbox();

test("an arena counts its bytes and padding", () => {
  const arena = heap.arena({ capacity: 256 });
  arena.allocSlice(u8, 16);
  expect([arena.used, arena.remaining]).toEqual([16, 240]);
  arena.reset();
  arena.alloc(u8);
  arena.alloc(u64);
  expect(arena.used).toBe(16);
});

test("a full arena refuses, and after a reset gives zeroed memory", () => {
  const arena = heap.arena({ capacity: 32 });
  arena.alloc(Rect, { width: 1 });
  for (const size of [1, 0xffffffff])
    expect(arena.tryAllocSlice(u8, size).error.code).toBe("ARENA_FULL");
  expect(arena.used).toBe(32);
  arena.reset();
  expect([arena.used, arena.remaining, arena.alloc(Rect).width]).toEqual([0, 32, 0]);
});

test.each([0, 3])("alignment %i is refused", (align) => {
  expect(heap.arena().tryAlloc(u8, 0, { align }).error.code).toBe("INVALID_REQUEST");
});

test("null is refused as an arena's options", () => {
  expect(failureOf(() => heap.arena(null)).code).toBe("INVALID_REQUEST");
});

const steps = fc.array(fc.record({ size: fc.nat(300), shift: fc.nat(16), release: fc.nat(5) }), {
  maxLength: 30,
});

/** Adds a block to `live`, then holds every block to the model: aligned, zeroed, and kept intact. */
function allocateInto(live, region, { size, shift }) {
  const slice = region.allocSlice(u8, size, { align: 2 ** shift });
  expect(addressOf(slice) % 2 ** shift).toBe(0);
  expect(slice.uncheckedTypedArray().some(Boolean)).toBe(false);
  const mark = (live.at(-1)?.mark ?? 0) + 1;
  slice.uncheckedTypedArray().fill(mark);
  live.push({ slice, mark });
  expect(
    live.every((block) => block.slice.uncheckedTypedArray().every((byte) => byte === block.mark)),
  ).toBe(true);
}

test.each([
  ["the tracker", heap],
  ["a plain malloc", attach(exports.memory, { malloc: exports.malloc, free: exports.free })],
])("a heap over %s follows the model", (_, subject) => {
  fc.assert(
    fc.property(steps, (sequence) => {
      const before = heap.stats().liveBytes;
      const { liveBytes, allocCount } = subject.stats();
      const live = [];
      for (const step of sequence) {
        allocateInto(live, subject, step);
        if (step.release < live.length) subject.free(live.splice(step.release, 1)[0].slice);
        expect(subject.stats().liveBytes).toBe(
          live.reduce((sum, { slice }) => sum + slice.length, liveBytes),
        );
      }
      expect(subject.stats().allocCount).toBe(allocCount + sequence.length);
      for (const { slice } of live) subject.free(slice);
      expect(heap.stats().liveBytes).toBe(before);
    }),
  );
});

test("an arena follows the model", () => {
  fc.assert(
    fc.property(steps, (sequence) => {
      const before = heap.stats().liveBytes;
      const arena = heap.arena({ chunkSize: 64 });
      const live = [];
      for (const step of sequence) {
        const [mark, { used }] = [arena.mark(), arena];
        allocateInto(live, arena, step);
        expect(arena.used).toBeGreaterThanOrEqual(used + step.size);
        if (step.release > 1) continue;
        if (step.release) arena.rewind(mark);
        else arena.reset({ release: step.size % 2 === 0 });
        live.splice(step.release ? -1 : 0);
        expect(arena.used).toBe(step.release ? used : 0);
      }
      arena.dispose();
      expect(heap.stats().liveBytes).toBe(before);
    }),
  );
});

test("an empty slice is aligned even in a full arena", () => {
  const arena = heap.arena({ capacity: 1 });
  arena.alloc(u8);
  expect([addressOf(arena.allocSlice(u64, 0)) % 8, arena.used]).toEqual([0, 1]);
});

test("an empty slice outlives a rewind to a later mark", () => {
  const arena = heap.arena();
  arena.mark();
  const empty = arena.allocSlice(u8, 0);
  arena.rewind(arena.mark());
  expect(empty.toArray()).toEqual([]);
});

test("the twins for text give a string, or the error of a full arena", () => {
  const arena = heap.arena({ capacity: 8 });
  expect(String(arena.tryAllocCString("Ada").value)).toBe("Ada");
  expect(arena.tryAllocCString("Lady").error.code).toBe("ARENA_FULL");
  expect(String(arena.tryAllocStr("Lady").value)).toBe("Lady");
  expect([arena.tryAllocStr("!").error.code, arena.used, arena.capacity]).toEqual([
    "ARENA_FULL",
    8,
    8,
  ]);
});

test("an arena refuses another's mark, and keeps what it holds", () => {
  const [arena, other] = [heap.arena(), heap.arena()];
  const mark = other.mark();
  const cell = arena.alloc(u8, 7);
  expect(failureOf(() => arena.rewind(mark)).code).toBe("DANGLING");
  expect([cell.get(), arena.used]).toEqual([7, 1]);
});
