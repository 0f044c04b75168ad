import { expect, test } from "vitest";
import {
  Color,
  Complex32,
  Point2D,
  Rect,
  array,
  bits,
  f32,
  f64,
  i32,
  i8,
  longDouble,
  opaque,
  struct,
  u16,
  u32,
  u64,
  u8,
  union,
} from "linmem";
import { failureOf } from "../support/failure.js";

const Packed = struct("Packed", { a: u8, b: u32 }, { packed: true });
const Clock = struct("Clock", { id: u32, timeout: u64, precision: u64, flags: u16 });
const Subscribed = struct("Subscribed", { tag: u8, u: union("Kinds", { clock: Clock, fd: u32 }) });

test.each(
  [
    [Point2D, 16, 8, { x: 0, y: 8 }],
    [Rect, 32, 8, { origin: 0, "origin.y": 8, width: 16, height: 24 }],
    [Color, 4, 1, { r: 0, g: 1, b: 2, a: 3 }],
    [Complex32, 8, 4, { real: 0, imag: 4 }],
    [struct("Hole", { a: i32, b: i8, c: f32 }), 12, 4, { c: 8 }],
    [struct("Tail", { a: u8, b: f64, c: u8 }), 24, 8, { c: 16 }],
    [struct("HoldsPacked", { a: u8, p: Packed }), 6, 1, { "p.b": 2 }],
    [struct("SharedUnit", { a: bits(u32, 16), b: bits(u32, 8), c: bits(u32, 8) }), 4, 4, {}],
    [struct("Straddle", { a: bits(u8, 3), b: bits(u32, 30) }), 8, 4, {}],
    [
      struct("filestat", {
        dev: u64,
        ino: u64,
        type: u8,
        nlink: u64,
        size: u64,
        times: array(u64, 3),
      }),
      64,
      8,
      { nlink: 24 },
    ],
    [
      struct("event", {
        userdata: u64,
        error: u16,
        type: u8,
        fd: struct("Ready", { bytes: u64, flags: u16 }),
      }),
      32,
      8,
      { fd: 16 },
    ],
    [struct("subscription", { userdata: u64, u: Subscribed }), 48, 8, { "u.u": 16 }],
    [struct("Long", { a: u8, b: longDouble }), 32, 16, { b: 16 }],
    [struct("EmscriptenLong", { a: u8, b: opaque("long double", 16, 8) }), 24, 8, { b: 8 }],
  ].map((row) => [row[0].name, ...row]),
)("%s has C's layout", (_, type, size, align, offsets) => {
  expect([type.size, type.align]).toEqual([size, align]);
  for (const [path, offset] of Object.entries(offsets)) expect(type.offsetOf(path)).toBe(offset);
});

test("refuses what C would, and fields that do not exist", () => {
  expect(failureOf(() => array(u8, -1)).code).toBe("INVALID_LAYOUT");
  expect(failureOf(() => struct("Bad", { a: "u8" })).code).toBe("INVALID_LAYOUT");
  expect(failureOf(() => Rect.offsetOf("origin.z")).code).toBe("UNKNOWN_FIELD");
});
