import { expect, test } from "vitest";
import { Point2D, attach, bind, callback, f64, i32, option, pointer, readLayouts } from "linmem";
import { result, taggedUnion, u32, u8, union, verify } from "linmem";
import { compileRust } from "../support/rustc.js";
import { isAtLeast, tool } from "../support/tools.js";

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

const UNIONS = `
#[repr(C)] pub union Word { u: u32, i: i32 }
#[repr(C)] pub union Mixed { u: u32, f: f32 }
#[no_mangle] pub extern "C" fn get(w: Word) -> u32 { unsafe { w.u } }
#[no_mangle] pub extern "C" fn put(i: i32) -> Word { Word { i } }
#[no_mangle] pub extern "C" fn bits(m: Mixed) -> u32 { unsafe { m.u } }
#[no_mangle] pub extern "C" fn give(to: extern "C" fn(Word)) { to(Word { u: 5 }) }
#[no_mangle] pub extern "C" fn draw(to: extern "C" fn(Point)) { to(make(1.0, 2.0)) }`;

test.skipIf(!tool("rustc"))("verify says how Rust passes a union of like numbers", async () => {
  const table = ["--export-table", "--growable-table"].map((flag) => `-Clink-arg=${flag}`);
  const bytes = compileRust(SOURCE + UNIONS, table);
  const { exports } = (await WebAssembly.instantiate(bytes)).instance;
  const heap = attach(exports, { malloc: exports.reserve, free() {} });
  const complaints = async (name, ...signature) => {
    const definitions = { [name]: bind(heap, exports[name], ...signature) };
    const { signatures } = await verify(bytes, { definitions });
    return signatures.flatMap(({ mismatches }) => mismatches.map(({ message }) => message));
  };

  const AsInC = union("Word", { u: u32, i: i32 });
  const advice = [expect.stringContaining("declare it { passedAs: u32 }")];
  expect(await complaints("get", [AsInC], u32)).toEqual(advice);
  expect(await complaints("give", [callback([AsInC])])).toEqual(advice);

  const Word = union("Word", { u: u32, i: i32 }, { passedAs: u32 });
  expect(await complaints("get", [Word], u32)).toEqual([]);
  expect(await complaints("get", [pointer(Word)], u32)).toHaveLength(1);
  expect(bind(heap, exports.get, [Word], u32)({ u: 7 })).toBe(7);
  expect(bind(heap, exports.put, [i32], Word)(-1)).toEqual({ u: 0xffff_ffff, i: -1 });
  const seen = [];
  bind(heap, exports.give, [callback([Word])])((word) => void seen.push(word));
  expect(seen).toEqual([{ u: 5, i: 5 }]);

  const spread = [expect.stringContaining("passes its fields as separate parameters")];
  const isStandard = isAtLeast("rustc", 1, 89);
  expect(await complaints("draw", [callback([Point2D])])).toEqual(isStandard ? [] : spread);
  expect(await complaints("draw", [callback([f64, f64])])).toHaveLength(isStandard ? 1 : 0);
});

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

/** A rustc that follows the C ABI everywhere needs no WASI target for this. */
const target = isAtLeast("rustc", 1, 89)
  ? "wasm32-unknown-unknown"
  : tool("rustcWasi") && "wasm32-wasi";

test.skipIf(!target)(
  "structs and enums pass by value to a rustc that follows the C ABI",
  async () => {
    const noEnvironment = (...sizes) => sizes.forEach((address) => heap.write(u32, address, 0));
    const system = new Proxy(
      { environ_sizes_get: noEnvironment },
      { get: (known, name) => known[name] ?? (() => expect.unreachable(name)) },
    );
    const bytes = compileRust(SOURCE + ENUMS + UNIONS, [], target);
    const { instance } = await WebAssembly.instantiate(bytes, { wasi_snapshot_preview1: system });
    const { exports } = instance;
    const heap = attach(exports.memory, { malloc: exports.reserve, free() {} });
    expect(bind(heap, exports.by_value, [Point2D], f64)({ x: 5, y: 3 })).toBe(2);

    const halve = bind(heap, exports.halve, [option(u32)], result(f64, u8, { repr: u8 }));
    expect(halve({ tag: "Some", value: 3 })).toEqual({ tag: "Ok", value: 1.5 });
    expect(halve({ tag: "None" })).toEqual({ tag: "Err", error: 9 });
    const Side = taggedUnion("Side", { Left: {}, Right: {} }, { repr: u8 });
    expect(bind(heap, exports.other, [Side], Side)({ tag: "Left" })).toEqual({ tag: "Right" });

    const { Word, Mixed } = await readLayouts(bytes);
    expect(bind(heap, exports.get, [Word], u32)({ u: 7 })).toBe(7);
    expect(bind(heap, exports.bits, [Mixed], u32)({ f: 1 })).toBe(0x3f80_0000);
  },
  60_000,
);
