// What is given for a pointer either has the target's type and size, or is refused.

import { beforeAll, describe, expect, test } from "vitest";
import { Color, Point2D, Rect, addressOf, array, cString, callback, castSlice } from "linmem";
import { constPointer, f32, f64, i32, library, mutPointer, mutString } from "linmem";
import { fromBytes, pointer, signature, struct, taggedUnion, u16, u32, u8 } from "linmem";
import { CheckedModule } from "linmem/check";
import { failureOf } from "../support/failure.js";
import { tool } from "../support/tools.js";
import { attached, compilePointers } from "./pointers.js";

const Step = callback([i32], i32);
const utf8 = (text) => new TextEncoder().encode(text);

describe.skipIf(!tool("clang"))("an argument for a pointer", () => {
  let bytes, heap, bound, store;
  beforeAll(async () => {
    bytes = compilePointers();
    ({ heap, bound } = attached((await WebAssembly.instantiate(bytes)).instance));
    store = bound("store", [mutPointer(i32), i32, constPointer(i32)], i32);
  });

  /** "Ada", with more letters after it. */
  const unterminated = () => {
    const arena = heap.arena();
    return [arena.allocStr("Ada"), arena.allocCString("Lovelace")][0];
  };

  test("a pointer to rows takes one row, a list of rows, or all their numbers", () => {
    const sum = bound("sum", [constPointer(array(f32, 2)), i32], f32);
    const rows = [[1, 2], Float32Array.of(3, 4)];
    expect([sum([1, 2], 2), sum(rows, 4), sum([1, 2, 3, 4], 4)]).toEqual([3, 10, 10]);
    expect(sum(Float32Array.of(1, 2, 3, 4), 4)).toBe(10);
    expect(() => sum([1, 2, 3], 3)).toThrow("at most 2");

    const flip = bound("flip", [mutPointer(array(f64, 1))]);
    const [nested, flat] = [[[1], [2]], Float64Array.of(1, 2)];
    [nested, flat].forEach((each) => flip(each));
    expect([nested, [...flat]].flat()).toEqual([[2], [1], 2, 1]);
  });

  test("a tagged union that changes its variant comes back with that variant's fields alone", () => {
    const Shape = taggedUnion("Shape", { Dot: {}, Disc: { radius: u32 } });
    const shape = fromBytes(Shape, Uint32Array.of(1, 5));
    bound("store", [mutPointer(Shape), i32, constPointer(i32)], i32)(shape, 0, [0]);
    expect(shape).toEqual(fromBytes(Shape, Uint32Array.of(0, 0)));
    expect(shape).not.toHaveProperty("radius");
  });

  test("a callback cannot return text for a pointer, since no copy would outlive it", () => {
    const apply = bound("apply", [callback([i32], cString), i32], i32);
    expect(() => apply(() => "text", 0)).toThrow("an address, a view or null");
  });

  test("a refusal says what the pointer takes", () => {
    const sum = bound("sum", [constPointer(f32), i32], f32);
    expect(() => sum("12", 0)).toThrow("only a char * takes text");
    expect(() => bound("length", [cString], u32)(Float32Array.of(1))).toThrow("an array of bytes");
  });

  test("text without a NUL is given one", () => {
    const length = bound("length", [cString], u32);
    const text = unterminated();
    const whole = heap.allocCString("Adamant");
    // The slice gets this block, with the letters that are left in it.
    heap.free(heap.allocCString("Adamant"));
    const forms = [text, heap.allocSlice(u8, utf8("Ada")), heap.str(addressOf(whole), 3)];
    expect(forms.map((each) => length(each))).toEqual([3, 3, 3]);
    expect(bound("repeated", [cString, i32], u32)(text, 2)).toBe(6);
    expect(bound("second_length", [constPointer(cString)], u32)(["a", text])).toBe(3);

    bound("capitalise", [mutString])(heap.str(addressOf(whole), 3));
    expect(String(whole)).toBe("ADAmant");
  });

  test("text stays in place if it has a NUL, or the call says where it ends", () => {
    const [text, whole] = [unterminated(), heap.allocCString("Ada")];
    const start = addressOf(text);
    const counted = bound("address_of", [cString, u32], u32);
    const bounded = bound("address_of", [cString, cString], u32);
    const buffer = heap.allocSlice(u8, utf8("Ada"));
    expect(counted(buffer, 2)).toBe(addressOf(buffer));
    expect(counted(buffer.subslice(1), 9)).toBe(addressOf(buffer) + 1);
    expect(counted(whole, 0)).toBe(addressOf(whole));
    expect([counted(text, 3), counted(text.bytes, 2), bounded(text, start + 3)]).toEqual([
      start,
      start,
      start,
    ]);
  });

  test("a parameter's name tells a length from another number", () => {
    const { functions } = library({
      repeated: () => signature(["text", "times"], [cString, i32], u32),
      address_of: () => signature(["text", "nByte"], [cString, u32], u32),
    })(heap);
    const text = unterminated();
    expect(functions.repeated(text, 3)).toBe(9);
    expect(functions.address_of(text, 3)).toBe(addressOf(text));
  });

  test("numbers of another kind are refused, in a call and in a field", () => {
    const sum = bound("sum", [constPointer(f32), i32], f32);
    const doubles = heap.allocSlice(f64, [1, 2]);
    expect(failureOf(() => sum(doubles, 2)).message).toBe(
      "cannot point argument 1 at f64 values: it points to f32. To pass the same bytes, use castSlice",
    );
    const others = [heap.allocSlice(i32, 2), heap.allocSlice(u16, 4), heap.alloc(Point2D)];
    for (const other of others) expect(() => sum(other, 1)).toThrow("it points to f32");
    const holder = heap.alloc(struct("Holder", { samples: pointer(f32) }));
    expect(() => (holder.samples = doubles)).toThrow("cannot point Holder.samples at f64");
    const Ints = struct("Ints", { a: i32, b: i32, c: i32, d: i32 });
    expect(() => bound("flip", [mutPointer(Point2D)])(heap.alloc(Ints))).toThrow("at Ints values");
    expect(() => bound("apply", [Step, i32], i32)(heap.alloc(u32), 1)).toThrow("a callback from");
  });

  test("bytes, either sign, and a struct that starts with the target are taken", () => {
    const sum = bound("sum", [constPointer(f32), i32], f32);
    const floats = heap.allocSlice(f32, [1, 2]);
    const pair = heap.alloc(struct("Pair", { a: f32, b: f32 }), { a: 1, b: 2 });
    const forms = [castSlice(u8, floats), pair, heap.alloc(array(f32, 2), [1, 2])];
    expect(forms.map((each) => sum(each, 2))).toEqual([3, 3, 3]);

    const [unsigned, colour] = [heap.alloc(u32), heap.alloc(Color)];
    for (const each of [unsigned, colour]) store(each, 7, [0]);
    expect([unsigned.get(), colour.r]).toEqual([7, 7]);
    const [rect, doubles] = [heap.alloc(Rect, { origin: { x: 1 } }), heap.allocSlice(f64, [1, 0])];
    for (const each of [rect, doubles]) bound("flip", [mutPointer(Point2D)])(each);
    expect([rect.origin.y, doubles.get(1)]).toEqual([1, 1]);
  });

  test("less than one target is refused", () => {
    expect(failureOf(() => store(heap.alloc(u8), 1, [0])).message).toBe(
      "cannot point argument 1 at a u8 of 1 byte: a i32 takes 4",
    );
    expect(() => store(heap.allocSlice(u8, 3), 1, [0])).toThrow("a u8[3] of 3 bytes");
    const flip = bound("flip", [mutPointer(Point2D)]);
    expect(() => flip(heap.allocSlice(f64, 1))).toThrow("a Point2D takes 16");
    const sumFour = bound("sum", [constPointer(array(f32, 4)), i32], f32);
    expect(() => sumFour(heap.allocSlice(f32, 3), 4)).toThrow("a f32[4] takes 16");
  });

  test("an empty array goes with a count of 0, and a write to it harms no neighbour", () => {
    const sum = bound("sum", [mutPointer(f32), i32], f32);
    const empties = [[], new Float32Array(0), heap.allocSlice(f32, 0)];
    expect(empties.map((each) => sum(each, 0))).toEqual([0, 0, 0]);
    for (const empty of [[], new Int32Array(0)])
      expect(() => store(empty, 0, [5])).toThrow("wrote to argument 1, which is an empty array");
    expect(bound("store", [pointer(i32), i32, pointer(i32)], i32)([], 9, [5])).toBe(5);
  });

  test("a typed array of another type takes back only what it can hold", () => {
    const [narrow, unsigned, wide] = [new Uint8Array(1), new Uint32Array(1), new Float64Array(1)];
    store(narrow, 200, [0]);
    for (const each of [unsigned, wide]) store(each, -1, [0]);
    expect(() => store(narrow, 300, [0])).toThrow("300 does not fit a Uint8Array");
    expect([narrow[0], unsigned[0], wide[0]]).toEqual([200, 0xffff_ffff, -1]);
  });

  test("a frozen value may be passed, and is refused once the function changes it", () => {
    const flip = bound("flip", [mutPointer(Point2D)]);
    flip(Object.freeze({ x: 1, y: 1 }));
    const changes = [
      () => flip(Object.freeze({ x: 1, y: 2 })),
      () => flip([Object.freeze({ x: 1, y: 2 })]),
      () => store(Object.freeze([0]), 1, [0]),
    ];
    for (const change of changes)
      expect(failureOf(change)).toMatchObject({
        name: "ValueError",
        message:
          "cannot copy argument 1 back: it is frozen or read-only, and the function changed it",
      });
  });

  test.each([Int32Array, Float64Array])("a buffer that goes during the call is told of", (Kind) => {
    const values = new Kind(1);
    const transfer = () => (structuredClone(values.buffer, { transfer: [values.buffer] }), 5);
    expect(
      failureOf(() => bound("store_after", [mutPointer(i32), Step])(values, transfer)),
    ).toMatchObject({
      name: "ValueError",
      message: expect.stringContaining("its buffer was transferred"),
    });
    expect(() => store(values, 1, [0])).toThrow("these bytes are gone");
  });

  test("the checker finds a read past bytes whose length the call gives", () => {
    const { instance, checker } = new CheckedModule(bytes).instantiateSync();
    const { bound } = attached(instance);
    const kinds = () => checker.report({ leaks: false }).findings.map(({ kind }) => kind);
    const overRead = bound("last_and_one_more", [cString, u32], i32);
    // Text is a C string, and bytes are one where no length is theirs.
    expect([overRead("abc", 3), overRead(utf8("abc"), 2)]).toEqual([99, 98 + 99]);
    expect(bound("length", [cString], u32)(utf8("abc"))).toBe(3);
    expect(kinds()).toEqual([]);
    overRead(utf8("abc"), 3);
    expect(kinds()).toEqual(["heap-overflow"]);
  });
});
