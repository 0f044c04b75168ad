// No assignment to a property moves a bound, or revives what has ended.

import { Point2D, SharedArena, addressOf, array, chars, createSandbox, enumeration } from "linmem";
import { i32, option, pointer, struct, u8 } from "linmem";
import { expect, test } from "vitest";
import { failureOf } from "../support/failure.js";

const { heap } = await createSandbox();

/** Assigns each name that a program could write after a dot, from `donor` or else as a number. */
function assignEverything(target, donor = {}) {
  const likely = ["length", "byteLength", "address", "lease", "memory", "left", "capacity", "used"];
  const own = Object.keys(target).filter((key) => /^\w+$/.test(key) && key !== "next");
  for (const name of [...likely, ...own]) {
    try {
      target[name] = typeof donor[name] === "object" ? donor[name] : 4096;
    } catch {
      // Refusing is as good as having no effect.
    }
  }
  return target;
}

test("the length of a slice or a string cannot be assigned", () => {
  const [slice, text] = [heap.allocSlice(i32, 2), heap.allocStr("ab")];
  expect(failureOf(() => (slice.length = 8)).message).toBe(
    "cannot assign to a slice's length: use subslice or withLength",
  );
  expect(failureOf(() => (text.byteLength = 8)).code).toBe("INVALID_VALUE");
  expect(failureOf(() => slice.set(4, 99)).code).toBe("INDEX_OUT_OF_RANGE");
  expect(String(text)).toBe("ab");
});

test("a slice and its iterator keep their place and their lifetime", () => {
  const [slice, living] = [heap.allocSlice(i32, [1, 2]), heap.allocSlice(i32, 9)];
  const address = addressOf(slice);
  expect([addressOf(assignEverything(slice)), slice.toArray()]).toEqual([address, [1, 2]]);
  const iterator = assignEverything(slice[Symbol.iterator]());
  expect([1, 2, 3].map(() => iterator.next().value)).toEqual([1, 2, undefined]);
  heap.free(slice);
  expect(failureOf(() => assignEverything(slice, living).get(0)).code).toBe("DANGLING");
});

test("an arena keeps its capacity, and a mark its position", () => {
  const shared = SharedArena.over(new WebAssembly.Memory({ initial: 1 }), 64, 128);
  expect(failureOf(() => assignEverything(shared).allocSlice(u8, 65)).code).toBe("ARENA_FULL");

  const arena = heap.arena({ capacity: 64 });
  arena.alloc(i32);
  arena.rewind(assignEverything(arena.mark()));
  expect(arena.used).toBe(4);
});

test("a layout keeps its measures", () => {
  const Pair = struct("Pair", { a: i32, b: i32 });
  const Mode = enumeration("Mode", i32, { Off: 0 });
  for (const type of [i32, Pair, array(Point2D, 2), chars(4), pointer(), option(i32), Mode])
    expect(() => (type.size = 1), type.name).toThrow(TypeError);
  expect(() => (array(i32, 2).length = 9)).toThrow(TypeError);
  expect(() => (Pair.fields[1].offset = 64)).toThrow(TypeError);
  expect(() => (option(i32).variants[1].fields[0].offset = 64)).toThrow(TypeError);
});
