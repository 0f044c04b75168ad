import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { Point2D, attach, bind, f64, option, pointer, result, taggedUnion, u32, u8 } from "linmem";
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

const ENUMS = `
#[repr(C)] pub enum Maybe { None, Some(u32) }
#[repr(u8)] pub enum Outcome { Ok(f64), Err(u8) }
#[repr(u8)] pub enum Side { Left, Right }
#[no_mangle] pub extern "C" fn halve(n: Maybe) -> Outcome {
  match n { Maybe::Some(n) => Outcome::Ok(n as f64 / 2.0), Maybe::None => Outcome::Err(9) }
}
#[no_mangle] pub extern "C" fn other(side: Side) -> Side {
  match side { Side::Left => Side::Right, Side::Right => Side::Left }
}`;

function hasRustTarget(target) {
  if (!tool("rustc")) return false;
  const query = ["--print=sysroot"];
  const sysroot = execFileSync(tool("rustc"), query, { encoding: "utf8" }).trim();
  return existsSync(`${sysroot}/lib/rustlib/${target}`);
}

const wasi = ["wasm32-wasip1", "wasm32-wasi"].find(hasRustTarget);

test.skipIf(!wasi)(
  "structs and enums pass by value to Rust built for WASI",
  async () => {
    const noEnvironment = (...sizes) => sizes.forEach((address) => heap.write(u32, address, 0));
    const system = new Proxy(
      { environ_sizes_get: noEnvironment },
      { get: (known, name) => known[name] ?? (() => expect.unreachable(name)) },
    );
    const { instance } = await WebAssembly.instantiate(compileRust(SOURCE + ENUMS, [], wasi), {
      wasi_snapshot_preview1: system,
    });
    const { exports } = instance;
    const heap = attach(exports.memory, { malloc: exports.reserve, free() {} });
    expect(bind(heap, exports.by_value, [Point2D], f64)({ x: 5, y: 3 })).toBe(2);

    const halve = bind(heap, exports.halve, [option(u32)], result(f64, u8, { repr: u8 }));
    expect(halve({ tag: "Some", value: 3 })).toEqual({ tag: "Ok", value: 1.5 });
    expect(halve({ tag: "None" })).toEqual({ tag: "Err", error: 9 });
    const Side = taggedUnion("Side", { Left: {}, Right: {} }, { repr: u8 });
    expect(bind(heap, exports.other, [Side], Side)({ tag: "Left" })).toEqual({ tag: "Right" });
  },
  60_000,
);
