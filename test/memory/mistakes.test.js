// Slips that would otherwise give a wrong result and no error.

import { runInNewContext } from "node:vm";
import {
  Point2D,
  Rect,
  addressOf,
  createSandbox,
  f32,
  struct,
  toBytes,
  u32,
  u8,
  union,
} from "linmem";
import { expect, test } from "vitest";
import { failureOf } from "../support/failure.js";

const { heap, exports } = await createSandbox();

class Polar {
  y = 8;
  get x() {
    return 7;
  }
}

test("the getters of an instance count as its fields", () => {
  expect(heap.alloc(Point2D, new Polar()).toJSON()).toEqual({ x: 7, y: 8 });
  const rect = heap.alloc(Rect);
  heap.write(Rect, addressOf(rect), { origin: new Polar(), width: 1, height: 2 });
  expect(rect.origin.x).toBe(7);
  const Either = union("Either", { x: u32, y: f32 });
  expect(failureOf(() => toBytes(Either, new Polar())).message).toContain("they overlap");
});

test("an instance with none of the fields is refused, and an empty literal is not", () => {
  expect(failureOf(() => heap.alloc(Point2D, Promise.resolve({ x: 1 }))).message).toBe(
    "cannot write a promise to Point2D: expected an object with some of its fields",
  );
  expect(failureOf(() => toBytes(Point2D, new Map([["x", 1]]))).code).toBe("INVALID_VALUE");
  for (const empty of [{}, Object.create(null), runInNewContext("({})")])
    expect(toBytes(Point2D, empty)).toEqual(new Uint8Array(16));
});

test("a view is not taken for its address", () => {
  expect(failureOf(() => exports.rect_area(heap.alloc(Rect))).message).toContain("addressOf");
  expect(failureOf(() => heap.readCString(heap.allocCString("x"))).message).toContain("addressOf");
  expect(`${heap.allocCString("a")}` + heap.allocCString("b")).toBe("ab");
  expect(String(heap.alloc(struct("Odd", { toString: u8 })))).toBe("[object Object]");
});

test("a misspelt option is refused", () => {
  expect(failureOf(() => heap.arena({ capcity: 16 })).message).toContain('"capcity" is not');
  expect(failureOf(() => heap.alloc(Rect, {}, { alignment: 256 })).message).toContain("use align");
});
