import { inspect } from "node:util";
import { beforeEach, expect, test } from "vitest";
import {
  Point2D,
  addressOf,
  bool,
  createSandbox,
  i64,
  onceCell,
  option,
  result,
  u32,
  u8,
} from "linmem";
import { failureOf } from "../support/failure.js";

let heap, exports;
beforeEach(async () => void ({ heap, exports } = await createSandbox()));

test("a cell gets, sets and updates the value at its address", () => {
  const cell = heap.alloc(i64);
  expect(cell.get()).toBe(0n);
  cell.set(-5n);
  expect(cell.update((value) => value * 2n)).toBe(-10n);
  expect(heap.read(i64, addressOf(cell))).toBe(-10n);
});

test("an update that does not fit leaves the value", () => {
  const cell = heap.alloc(u8, 255);
  expect(failureOf(() => cell.update((value) => value + 1)).code).toBe("INVALID_VALUE");
  expect(cell.get()).toBe(255);
});

test("an update survives growth in its callback, and notices a free there", () => {
  const cell = heap.alloc(u32, 1);
  expect(cell.update((value) => (exports.memory.grow(1), value + 1))).toBe(2);
  expect(failureOf(() => cell.update((value) => (heap.free(cell), value))).code).toBe("DANGLING");
});

test.each([
  [u32, 0, 7],
  [bool, false, true],
  [Point2D, { x: 1, y: 2 }, { x: 3, y: 4 }],
])("a write-once cell of $name keeps its first value", (type, first, second) => {
  const cell = onceCell(heap.alloc(option(type)));
  expect(cell.get()).toBeUndefined();
  expect([cell.set(first), cell.set(second), cell.get()]).toEqual([true, false, first]);
});

test("a refused value leaves a write-once cell unset", () => {
  const cell = onceCell(heap.alloc(option(u8)));
  for (const value of [256, undefined])
    expect(failureOf(() => cell.set(value)).code).toBe("INVALID_VALUE");
  expect([cell.get(), cell.set(255)]).toEqual([undefined, true]);
});

test("the state of a write-once cell is in memory alone", () => {
  const plain = heap.alloc(option(u8, { repr: u8 }));
  const [one, other] = [onceCell(plain), onceCell(plain)];
  expect([one.set(1), other.set(2), other.get()]).toEqual([true, false, 1]);
  heap.write(u8, addressOf(plain), 2);
  expect(failureOf(() => one.set(3)).code).toBe("INVALID_BITS");
});

test("a write-once cell is freed as its cell is, and dies with it", () => {
  const { liveBytes } = heap.stats();
  const cell = onceCell(heap.alloc(option(u32), { tag: "Some", value: 4 }));
  expect(inspect(cell)).toBe("{ value: 4 }");
  heap.free(cell);
  expect(heap.stats().liveBytes).toBe(liveBytes);
  expect([() => cell.get(), () => cell.set(1)].map((use) => failureOf(use).code)).toEqual([
    "DANGLING",
    "DANGLING",
  ]);
});

test.each([
  [() => heap.alloc(u32), "a cell of option(T), not u32"],
  [() => heap.alloc(result(u8, u8)), "not Result<u8, u8>"],
  [() => heap.allocSlice(option(u8), 1), "not a slice of Option<u8>"],
  [() => 1024, "in linear memory, not 1024"],
])("onceCell refuses anything but a cell of an option: %#", (make, message) => {
  expect(failureOf(() => onceCell(make()))).toMatchObject({
    code: "INVALID_VALUE",
    message: expect.stringContaining(message),
  });
});
