// Under a Content-Security-Policy, calls and callbacks run through closures and not generated code.

import * as linmem from "linmem";
import { expect, test } from "vitest";
import { CALLBACK_FLAGS } from "../bindings/project.js";
import { compileC } from "../support/clang.js";
import { tool } from "../support/tools.js";

const { Point2D, attach, bind, callback, f64, functionPointer, i128, mutPointer, u32 } = linmem;

const SOURCE = `
  typedef struct { double x, y; } Point;
  void map(double *values, unsigned count, Point (*change)(__int128, double)) {
    while (count--) values[count] = change((__int128)1 << 70, values[count]).y;
  }`;

test.skipIf(!tool("clang"))("bind copies back and calls back, with and without eval", async () => {
  const { instance } = await WebAssembly.instantiate(compileC(SOURCE, CALLBACK_FLAGS));
  const mapWith = (array, change) => {
    const values = Float64Array.of(1, 2);
    const map = bind(attach(instance), instance.exports.map, [array, u32, change]);
    map(values, 2, (wide, value) => ({ y: value * Number(wide >> 69n) }));
    return [...values];
  };
  expect(mapWith(mutPointer(f64), callback([i128, f64], Point2D))).toEqual([2, 4]);
  // A plain pointer's copy is not copied back.
  expect(mapWith(linmem.pointer(f64), callback([i128, f64], Point2D))).toEqual([1, 2]);
  expect(() => mapWith(mutPointer(f64), functionPointer)).toThrow(
    "cannot pass a function as argument 3: declare it with callback([parameters], result)",
  );
  linmem.disableCodeGeneration();
  expect(mapWith(mutPointer(f64), callback([i128, f64], Point2D))).toEqual([2, 4]);
});
