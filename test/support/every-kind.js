import { Rect, array, bigEndian, bits, cString, chars, enumeration, f32, i64 } from "linmem";
import { pointer, struct, taggedUnion, u16, u32, u8, union, v128 } from "linmem";

/** A struct that holds a type of each kind that can be stored. */
export const EVERY_KIND = struct("Every", {
  mode: enumeration("Mode", i64, { Off: -1n, On: 1n }),
  shape: taggedUnion("Shape", { Empty: {}, Circle: { radius: f32 } }, { repr: u8 }),
  either: union("Either", { port: bigEndian(u16), name: chars(4) }),
  flags: bits(u32, 3),
  next: pointer(() => EVERY_KIND),
  text: cString,
  vector: v128,
  rects: array(Rect, 2),
  rest: array(u8),
});
