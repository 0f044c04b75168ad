// Each quick way through a slice keeps every check of the slow one.

import * as linmem from "linmem";
import { expect, test } from "vitest";
import { failureOf } from "../support/failure.js";

const { Point2D, Rect, addressOf, attach, createSandbox, struct, u16, u8 } = linmem;
const POINTS = [1, 2, 3].map((x) => ({ x, y: -x }));

test("an iterator gives fresh results, and stays done", async () => {
  const { heap } = await createSandbox();
  const iterator = heap.allocSlice(u16, [4, 5])[Symbol.iterator]();
  expect(iterator[Symbol.iterator]()).toBe(iterator);
  expect([1, 2, 3, 4].map(() => iterator.next())).toEqual([
    { value: 4, done: false },
    { value: 5, done: false },
    { value: undefined, done: true },
    { value: undefined, done: true },
  ]);
});

test("views from a loop are distinct, and outlive it", async () => {
  const { heap } = await createSandbox();
  expect([...heap.allocSlice(Point2D, POINTS)].map(({ x }) => x)).toEqual([1, 2, 3]);
  expect([...heap.allocSlice(struct("Empty", {}), 3)]).toHaveLength(3);
});

test("a loop goes on through growth, and stops at a free", async () => {
  const { heap } = await createSandbox();
  const points = heap.allocSlice(Point2D, POINTS);
  const seen = [];
  const walk = () => {
    for (const point of points) {
      heap.memory.grow(1);
      if (seen.push(point.y) === 2) heap.free(points);
    }
  };
  expect(failureOf(walk).code).toBe("DANGLING");
  expect(seen).toEqual([-1, -2]);
  for (const use of [
    () => [...points],
    () => points.at(0),
    () => points.at(9),
    () => points.get(0),
  ])
    expect(failureOf(use).code).toBe("DANGLING");
});

test("a viewer checks an address as view does", () => {
  const heap = attach(new WebAssembly.Memory({ initial: 1 }));
  const rectAt = heap.viewer(Rect);
  rectAt(3).width = 5;
  rectAt(65_536n - 32n).origin.x = 6;
  expect([heap.read(Rect, 3).width, heap.read(Rect, 65_504).origin.x]).toEqual([5, 6]);
  for (const address of [65_505, 0.5, NaN, "8", undefined, rectAt(0)])
    expect(failureOf(() => rectAt(address)).message).toBe(
      failureOf(() => heap.read(Rect, address)).message,
    );
  heap.memory.grow(1);
  expect(addressOf(rectAt(65_505))).toBe(65_505);
  expect(heap.viewer(u8)(3).get()).toBe(0);
  expect(failureOf(() => heap.viewer("Rect")).code).toBe("INVALID_LAYOUT");
});

test.each([
  ["u8", 0, 255],
  ["i8", -128, 127],
  ["u16", 0, 65_535],
  ["i16", -32_768, 32_767],
  ["u32", 0, 2 ** 32 - 1],
  ["i32", -(2 ** 31), 2 ** 31 - 1],
  ["u64", 0n, 2n ** 64n - 1n],
  ["i64", -(2n ** 63n), 2n ** 63n - 1n],
])("a field of %s takes its whole range and no more", (name, min, max) => {
  const heap = attach(new WebAssembly.Memory({ initial: 1 }));
  const type = struct("Pair", { first: linmem[name], second: linmem[name] });
  const view = heap.view(type, 64);
  [view.first, view.second] = [min, max];
  const one = typeof min === "bigint" ? 1n : 1;
  for (const value of [min - one, max + one, 0.5, "1"])
    expect(failureOf(() => (view.second = value)).code).toBe("INVALID_VALUE");
  heap.memory.grow(1);
  expect([view.first, view.second]).toEqual([min, max]);
  expect(heap.read(type, 64)).toEqual({ first: min, second: max });
});

test("a view shows no property but its fields, however many types there are", () => {
  const heap = attach(new WebAssembly.Memory({ initial: 1 }));
  for (let count = 0; count < 80; count++) {
    const view = heap.view(struct("One", { value: u8 }), count);
    view.value = count;
    const names = [];
    for (const name in view) names.push(name);
    expect([names, Object.keys(view), view.value]).toEqual([["value"], [], count]);
  }
});
