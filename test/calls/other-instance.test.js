// An address or a table index means something only in the instance that it came from.

import { beforeAll, describe, expect, test } from "vitest";
import { Point2D, attach, bind, cString, callback, constPointer, f64, i32 } from "linmem";
import { functionPointer, ownedString, struct, u32, u8 } from "linmem";
import { tool } from "../support/tools.js";
import { attached, compilePointers } from "./pointers.js";

const Step = callback([i32], i32);
const Plugin = struct("Plugin", { step: Step });

describe.skipIf(!tool("clang"))("what belongs to another instance", () => {
  let own, other;
  beforeAll(async () => {
    const module = await WebAssembly.compile(compilePointers());
    [own, other] = [0, 1].map(() => attached(new WebAssembly.Instance(module)));
  });

  test("its callback is refused as an argument and in a struct", () => {
    const mine = own.heap.callback(Step, () => 1);
    const theirs = other.heap.callback(Step, () => 2);
    expect(theirs.index).toBe(mine.index);
    const uses = [
      (step) => own.bound("apply", [Step, i32], i32)(step, 0),
      (step) => own.bound("apply", [functionPointer, i32], i32)(step, 0),
      (step) => own.bound("run", [constPointer(Plugin)], i32)({ step }),
      (step) => own.bound("run", [constPointer(Plugin)], i32)(own.heap.alloc(Plugin, { step })),
    ];
    for (const use of uses) {
      expect(use(mine)).toBe(1);
      expect(() => use(theirs)).toThrow("a callback of another instance");
    }
  });

  test("a callback serves every heap of its own table, and no other table on that memory", () => {
    const apply = own.bound("apply", [Step, i32], i32);
    const { memory, __indirect_function_table: table } = own.exports;
    for (const heap of [attach(own.exports), attach(memory, { table })])
      expect(
        apply(
          heap.callback(Step, () => 3),
          0,
        ),
      ).toBe(3);
    const thread = attach(memory, { table: other.exports.__indirect_function_table });
    expect(() =>
      apply(
        thread.callback(Step, () => 3),
        0,
      ),
    ).toThrow("another instance");
  });

  test("its view is copied as a callback's result, and never read at the same address here", () => {
    const xOf = own.bound("x_of", [callback([], Point2D)], f64);
    const theirs = other.heap.alloc(Point2D, { x: 42 });
    expect(xOf(() => theirs)).toBe(42);
    expect(() => xOf(() => own.heap.alloc(u8))).toThrow("a Point2D takes 16");
    expect(() => own.heap.adopt(Point2D, theirs)).toThrow("it is in another memory");
  });

  test("its exports are refused wherever they would be given this heap's addresses", () => {
    const { length, add, malloc, free } = other.exports;
    const uses = [
      () => bind(own.heap, length, [cString], u32),
      () => own.bound("address_of", [cString, u32], ownedString(free)),
      () => own.heap.adopt(Point2D, own.exports.malloc(16), { free }),
      () => attach(own.exports, { malloc, free }),
    ];
    for (const use of uses) expect(use).toThrow("is an export of another instance");
    expect(bind(own.heap, add, [i32, i32], i32)(1, 2)).toBe(3);
  });
});
