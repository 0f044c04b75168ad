import { readFileSync } from "node:fs";
import { afterEach, beforeAll, describe, expect, test } from "vitest";
import {
  Point2D,
  addressOf,
  array,
  attach,
  bind,
  bool,
  cString,
  chars,
  f32,
  f64,
  i128,
  i32,
  i64,
  i8,
  inout,
  longDouble,
  out,
  ownedString,
  pointer,
  struct,
  u16,
  u32,
  u64,
  union,
  v128,
} from "linmem";
import { compileC } from "../support/clang.js";
import { failureOf } from "../support/failure.js";
import { tool } from "../support/tools.js";

describe.skipIf(!tool("clang")).each(["-O0", "-O2"])("bound functions built with %s", (level) => {
  let heap, exports, callback;
  const bound = (name, ...signature) => bind(heap, exports[name], ...signature);

  beforeAll(async () => {
    const bytes = compileC(readFileSync(new URL("functions.c", import.meta.url), "utf8"), [level]);
    const { instance } = await WebAssembly.instantiate(bytes, {
      env: { callback: (depth) => callback(depth) },
    });
    ({ exports } = instance);
    heap = attach(instance);
  });
  afterEach(() => expect(heap.stats().liveBytes).toBe(0));

  test("strings go in as text, a string in memory or null", () => {
    const length = bound("length", [cString], u32);
    const kept = heap.allocCString("kept");
    expect(["", "hi 🦀", null, kept].map((text) => length(text))).toEqual([0, 7, 999, 4]);
    heap.free(kept);
  });

  test("a borrowed result may be static, null or inside an argument", () => {
    expect(bound("greeting", [], cString)()).toBe("héllo");
    const find = bound("find", [cString, i32], cString);
    expect([find("key=value", 61), find("key", 61)]).toEqual(["=value", null]);
    expect(bound("skip", [inout(cString)])("abc")).toEqual(["bc"]);
  });

  test("an owned result is freed once, even if it is not UTF-8", () => {
    const freed = [];
    const owned = ownedString((address) => exports.free(address) ?? freed.push(address));
    const duplicate = bound("duplicate", [cString], owned);
    expect([duplicate("twin"), duplicate(null)]).toEqual(["twin", null]);
    expect(freed).toHaveLength(1);
    expect(failureOf(bound("invalid_text", [], owned)).code).toBe("INVALID_UTF8");
    expect(freed).toHaveLength(2);
  });

  test("an owned result goes to the module's free by default", () => {
    const duplicate = bound("duplicate", [cString], ownedString());
    const text = "x".repeat(100_000);
    expect(duplicate(text)).toBe(text);
    const size = heap.memory.buffer.byteLength;
    for (let i = 0; i < 20; i++) duplicate(text);
    expect(heap.memory.buffer.byteLength).toBe(size);
  });

  test("out and inout values follow the result", () => {
    expect(bound("divide", [i32, i32, out(i32)], i32)(17, 5)).toEqual([3, 2]);
    expect(bound("divide", [i32, i32, out(i32)])(17, 5)).toEqual([2]);
    expect(bound("flip", [inout(Point2D)])({ x: 1, y: 2 })).toEqual([{ x: 2, y: 1 }]);
  });

  test("a pointer shares a view or address, and copies a plain value", () => {
    const flip = bound("flip", [pointer(Point2D)]);
    const plain = { x: 1, y: 2 };
    const view = heap.alloc(Point2D, plain);
    flip(plain);
    flip(view);
    expect([plain.x, view.x]).toEqual([1, 2]);
    flip(addressOf(view));
    expect(view.x).toBe(1);
    heap.free(view);
    expect(failureOf(() => flip(view)).code).toBe("DANGLING");
  });

  test("a pointer takes an array of its target", () => {
    const sum = bound("sum", [pointer(f32), i32], f32);
    expect([sum([1, 2, 3], 3), sum(Float32Array.of(4, 5), 2), sum([], 0)]).toEqual([6, 9, 0]);
    const sumX = bound("sum_x", [pointer(Point2D), i32], f64);
    expect([sumX([{ x: 1 }, { x: 2 }], 2), sumX({ x: 7 }, 1)]).toEqual([3, 7]);
  });

  test("a callee changes only its own copy of a struct", () => {
    const view = heap.alloc(Point2D, { x: 1, y: 2 });
    expect(bound("add", [Point2D, Point2D], Point2D)(view, { x: 10 })).toEqual({ x: 11, y: 2 });
    expect(view.x).toBe(1);
    heap.free(view);
  });

  test("unions and empty structs pass by value", () => {
    const Word = union("Word", { word: u32, real: f32 });
    expect(bound("negate", [Word], Word)({ real: 1 })).toEqual({ word: 0xbf800000, real: -1 });
    const Empty = struct("Empty", {});
    const store = bound("store", [Empty, i32, out(i32)], Empty);
    expect(store({}, 5)).toEqual([{}, 5]);
    expect(failureOf(() => store(1, 5)).code).toBe("INVALID_VALUE");
  });

  test("128-bit numbers pass in two halves", () => {
    expect(bound("multiply", [i128, i64], i128)(2n ** 70n + 1n, -3n)).toBe(-3n * (2n ** 70n + 1n));
    const value = bound("widen", [f64], longDouble)(1.5);
    expect([...value.subarray(13)]).toEqual([0x80, 0xff, 0x3f]);
    expect(bound("narrow", [struct("Quad", { value: longDouble })], f64)({ value })).toBe(1.5);
  });

  test("narrow, unsigned and bool values keep their meaning", () => {
    expect(bound("to_i8", [i32], i8)(0x1ff)).toBe(-1);
    expect(bound("to_u16", [i32], u16)(-1)).toBe(0xffff);
    expect(bound("to_u32", [i8], u32)(-1)).toBe(0xffffffff);
    expect(bound("to_u64", [i32], u64)(-1)).toBe(2n ** 64n - 1n);
    const invert = bound("invert", [bool], bool);
    expect([invert(true), invert(false)]).toEqual([false, true]);
  });

  test("temporaries are released after a trap, a throw and a bad argument", () => {
    const trap = bound("trap", [cString, Point2D], i32);
    expect(() => trap("a", {})).toThrow(WebAssembly.RuntimeError);
    expect(() => trap("a", { z: 1 })).toThrow('no field "z"');
    expect(() => trap("a", undefined)).toThrow("an object");
    expect(failureOf(() => trap("a\0", {})).code).toBe("INTERIOR_NUL");
    callback = () => {
      throw new Error("from the import");
    };
    const callBack = bound("call_back", [cString, i32], cString);
    expect(() => callBack("a", 0)).toThrow("from the import");
    expect(() => callBack("a", 0.5)).toThrow("argument 2");
    expect(() => callBack("a")).toThrow("takes 2 arguments, not 1");
  });

  test("a call that re-enters keeps its own temporaries", () => {
    const callBack = bound("call_back", [cString, i32], cString);
    const inner = [];
    callback = (depth) => depth && inner.push(callBack(`depth ${depth}`, depth - 1));
    expect(callBack("outer", 2)).toBe("outer");
    expect(inner).toEqual(["depth 1", "depth 2"]);
  });

  test("memory may grow while arguments are copied and during the call", () => {
    const size = heap.memory.buffer.byteLength;
    const grow = bound("grow", [Point2D, cString, out(i32)], Point2D);
    expect(grow({ x: 1, y: 2 }, "x".repeat(size))).toEqual([{ x: 1, y: 2 }, size]);
  });

  test("a typed array over the memory outlasts growth by an earlier argument", () => {
    const numbers = heap.allocSlice(f32, [1, 2]);
    const sumAfter = bound("sum_after", [cString, pointer(f32), i32], f32);
    const text = "x".repeat(heap.memory.buffer.byteLength);
    expect(sumAfter(text, numbers.uncheckedTypedArray(), 2)).toBe(3);
    heap.free(numbers);
  });

  test("an out-parameter may be a buffer, but not one without a length", () => {
    expect(bound("name_into", [out(chars(8))])()).toEqual(["linmem"]);
    expect(() => out(array(i8))).toThrow("i8[] has no length");
    expect(() => inout(array(i8))).toThrow("i8[] has no length");
  });

  test.each([
    ["length", [cString, i32], u32, "(i32, i32) -> i32, but the export takes 1 number"],
    ["widen", [f32], longDouble, "(i32, f32) -> nothing, but the export takes other types"],
    ["to_u32", [i64], undefined, "(i64), but the export takes other types"],
    ["to_u64", [i32], u32, "the export returns i64"],
    ["flip", [pointer()], ownedString(), "the export returns nothing"],
    ["absent", [], undefined, "is it exported?"],
    ["length", cString, u32, "as an array"],
    ["length", ["string"], u32, "parameter 1 must be a layout"],
    ["length", [cString], out(u32), "the result must be a layout"],
    ["length", [array(i8, 4)], u32, "cannot pass the array"],
    ["length", [v128], u32, "cannot tell how C passes v128"],
  ])(
    "a wrong signature for %s is refused when it is bound (%#)",
    (name, parameters, result, message) => {
      expect(failureOf(() => bound(name, parameters, result))).toMatchObject({
        code: "INVALID_LAYOUT",
        message: expect.stringContaining(message),
      });
    },
  );

  test("a JavaScript wrapper is bound, and its result checked at the call", () => {
    const wrapper = (...numbers) => exports.to_u64(...numbers);
    expect(bind(heap, wrapper, [i32], u64)(3)).toBe(3n);
    expect(() => bind(heap, wrapper, [i32], u32)(3)).toThrow("u32 cannot be");
  });
});
