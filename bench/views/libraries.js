// How each library lays `count` shapes over a memory. A shape is an origin of two f64, then a width
// and a height of the given scalar. Libraries that make an object for each have made them all
// before the clock starts, which is their best case.

import bbo from "buffer-backed-object";
import * as linmem from "linmem";
import * as memium from "memium";
import { Struct } from "typed-struct";
import { createWasmHeapManager } from "wasm-heap-manager";

const SIZES = { u8: 1, i8: 1, u16: 2, i16: 2, u32: 4, i32: 4, f32: 4, f64: 8 };
const spelt = (scalar, kinds) => kinds[scalar[0]] + scalar.slice(1);
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

function ownedSlice(memory, scalar, count) {
  const { f64, struct } = linmem;
  const origin = struct("Origin", { x: f64, y: f64 });
  const type = struct("Shape", { origin, width: linmem[scalar], height: linmem[scalar] });
  return linmem.attach(memory, { malloc: () => 64, free() {} }).allocSlice(type, count);
}

/** `loops` names an export of loops.js. */
export const LIBRARIES = {
  views: { loops: "throughSlice", open: ownedSlice },
  "unchecked views": {
    loops: "throughSlice",
    open: (...request) => linmem.unchecked(ownedSlice(...request)),
  },
  DataView: { loops: "throughDataView", open: ({ buffer }) => new DataView(buffer) },
  "wasm-heap-manager": {
    loops: "throughManager",
    open: (memory) =>
      createWasmHeapManager(
        () => memory.buffer,
        () => 0,
        () => {},
      ),
  },
  memium: {
    loops: "throughArray",
    open({ buffer }, scalar, count) {
      const { struct, types } = memium;
      const side = types[spelt(scalar, { u: "uint", i: "int", f: "float" })];
      const origin = struct(
        `Origin_${scalar}`,
        { x: types.float64, y: types.float64 },
        { fastFields: true },
      );
      const Shape = struct(
        `Shape_${scalar}`,
        { origin, width: side, height: side },
        { fastFields: true },
      );
      return times(count, (index) => new Shape(buffer, index * Shape.size, Shape.size));
    },
  },
  "typed-struct": {
    loops: "throughArray",
    open({ buffer }, scalar, count) {
      const side =
        spelt(scalar, { u: "UInt", i: "Int", f: "Float" }) + (SIZES[scalar] > 1 ? "LE" : "");
      const Origin = new Struct("Origin").Float64LE("x").Float64LE("y").compile();
      const withWidth = new Struct("Shape").Struct("origin", Origin)[side]("width");
      const Shape = withWidth[side]("height").compile();
      const size = Shape.baseSize;
      return times(count, (index) => new Shape(Buffer.from(buffer, index * size, size)));
    },
  },
  "buffer-backed-object": {
    loops: "throughArray",
    open({ buffer }, scalar, length) {
      const side = bbo[spelt(scalar, { u: "Uint", i: "Int", f: "Float" })];
      const origin = bbo.NestedBufferBackedObject({ x: bbo.Float64(), y: bbo.Float64() });
      const fields = { origin, width: side(), height: side() };
      const shapes = bbo.ArrayOfBufferBackedObjects(buffer, fields, { length });
      return times(length, (index) => shapes[index]);
    },
  },
};

export const OTHER_SCALARS = Object.keys(SIZES).filter((scalar) => scalar !== "f64");
