import { expect, test } from "vitest";
import { Point2D, attach, bind, f64, pointer } from "linmem";
import { compileRust } from "../support/rustc.js";
import { tool } from "../support/tools.js";

const SOURCE = `
#[repr(C)] pub struct Point { x: f64, y: f64 }
#[no_mangle] pub extern "C" fn by_value(p: Point) -> f64 { p.x - p.y }
#[no_mangle] pub extern "C" fn by_pointer(p: &Point) -> f64 { p.x - p.y }
#[no_mangle] pub extern "C" fn make(x: f64, y: f64) -> Point { Point { x, y } }
#[no_mangle] pub extern "C" fn reserve() -> *mut Point { Box::into_raw(Box::new(make(0.0, 0.0))) }`;

test.skipIf(!tool("rustc"))(
  "a rustc that spreads a struct's fields is refused, not miscalled",
  async () => {
    const { exports } = (await WebAssembly.instantiate(compileRust(SOURCE))).instance;
    const heap = attach(exports.memory, { malloc: exports.reserve, free() {} });
    const point = { x: 5, y: 3 };
    expect(bind(heap, exports.by_pointer, [pointer(Point2D)], f64)(point)).toBe(2);
    expect(bind(heap, exports.make, [f64, f64], Point2D)(5, 3)).toEqual(point);

    const byValue = () => bind(heap, exports.by_value, [Point2D], f64)(point);
    const followsTheAbi = exports.by_value.length === 1;
    if (followsTheAbi) return expect(byValue()).toBe(2);
    expect(byValue).toThrow("(i32) -> f64, but the export takes 2 numbers");
    expect(bind(heap, exports.by_value, [f64, f64], f64)(5, 3)).toBe(2);
  },
  60_000,
);
