// A refused value is named by its whole path, and an address never crosses between memories.

import * as linmem from "linmem";
import { expect, test } from "vitest";
import { failureOf } from "../support/failure.js";

const { Point2D, Rect, addressOf, array, attach, bind, cString, chars, createSandbox } = linmem;
const { f64, inout, option, pointer, struct, toBytes, u32, u8, union } = linmem;

const { heap, exports } = await createSandbox();
const { heap: other } = await createSandbox();

const Scene = struct("Scene", {
  rects: array(Rect, 3),
  grid: array(array(u8, 2), 2),
  names: array(chars(2), 2),
  focus: option(Point2D),
});

test.each([
  [{ rects: [{}, {}, { origin: { x: "1" } }] }, "Scene.rects[2].origin.x", "INVALID_VALUE"],
  [{ rects: [{}, { origin: { z: 1 } }] }, "Scene.rects[1].origin", "UNKNOWN_FIELD"],
  [{ rects: [5] }, "Scene.rects[0]", "INVALID_VALUE"],
  [{ grid: [[], [0, 256]] }, "Scene.grid[1][1]", "INVALID_VALUE"],
  [{ grid: [[], [0, 0, 0]] }, "Scene.grid[1]", "INVALID_VALUE"],
  [{ names: ["", "abc"] }, "Scene.names[1]", "TOO_LONG"],
  [{ names: ["\0"] }, "Scene.names[0]", "INTERIOR_NUL"],
  [{ focus: { tag: "Any" } }, "Scene.focus.tag", "INVALID_VALUE"],
  [{ focus: { tag: "Some", value: { y: null } } }, "Scene.focus.value.y", "INVALID_VALUE"],
])("%j is refused at %s", (value, target, code) => {
  const view = heap.alloc(Scene);
  for (const action of [() => toBytes(Scene, value), () => Object.assign(view, value)]) {
    const error = failureOf(action);
    expect(error).toMatchObject({ code, details: { target } });
    expect(error.message).toContain(target);
  }
});

test("elements are named by their index", () => {
  const values = [{}, { y: "" }];
  expect(() => heap.allocSlice(Point2D, values)).toThrow('"" to Point2D[1].y: expected');
  expect(() => heap.allocSlice(Point2D, 3).assign(values)).toThrow('"" to Point2D[1].y: expected');
});

test("an error of the value's own getter passes through", () => {
  const own = new Error("mine");
  const origin = {
    get x() {
      throw own;
    },
  };
  expect(failureOf(() => toBytes(Scene, { rects: [{ origin }] }))).toBe(own);
});

const Holder = struct("Holder", {
  rect: pointer(Rect),
  list: array(pointer(), 2),
  maybe: option(pointer()),
  either: union("Either", { to: pointer(), word: u32 }),
});

test.each([
  ["a field", (rect) => (heap.alloc(Holder).rect = rect)],
  ["an element", (rect) => heap.alloc(Holder).list.set(1, rect)],
  ["a cell", (rect) => heap.alloc(pointer()).set(rect)],
  ["alloc", (rect) => heap.alloc(Holder, { list: [null, rect] })],
  ["an arena", (rect) => heap.arena().allocSlice(pointer(), [rect])],
  ["write", (rect) => heap.write(Holder, addressOf(heap.alloc(Holder)), { rect })],
  ["a variant", (rect) => heap.alloc(Holder, { maybe: { tag: "Some", value: rect } })],
  ["a union", (rect) => heap.alloc(Holder, { either: { to: rect, word: addressOf(rect) } })],
  ["an argument", (rect) => bind(heap, exports.rect_area, [pointer(Rect)], f64)(rect)],
  ["inout", (rect) => bind(heap, () => {}, [inout(pointer())])(rect)],
])("%s takes the address of a view only from the same memory", (_, point) => {
  expect(() => point(other.alloc(Rect))).toThrow("at a Rect in another memory");
  point(heap.alloc(Rect));
  point(attach(heap.memory).view(Rect, addressOf(heap.alloc(Rect))));
});

test("a string of another heap is refused too, and a struct is copied across", () => {
  expect(() => heap.alloc(cString, other.allocCString("x"))).toThrow("in another memory");
  expect(heap.alloc(Rect, other.alloc(Rect, { width: 2 })).width).toBe(2);
});
