import { aligned, anonymous, array, bits, padding, struct, union } from "linmem";
import { f64, u16, u32, u64, u8 } from "linmem";
import { emit } from "linmem/codegen";
import { describe, expect, test } from "vitest";

/** The declaration that is found from the offsets alone, on one line. */
function found(type) {
  const [, value] = emit("ts", [type]).match(/export const T = ([^;]*);/);
  return value.replace(/\s+/g, " ").replace(/, }/g, " }").replace('"T", ', "");
}

/** A record with offsets that no declaration chose, as debug information gives. */
function placed(size, align, offsets) {
  const fields = Object.entries(offsets).map(([name, [type, offset]]) => {
    return { name, type, offset, size: type.size };
  });
  return { kind: "struct", name: "T", size, align, fields };
}

describe("the plainest declaration is found", () => {
  test.each([
    [struct("T", { a: u8, b: f64 }), "struct({ a: u8, b: f64 })"],
    [struct("T", { a: u8, gap: padding(3), b: u32 }), "struct({ a: u8, b: u32 })"],
    [struct("T", { a: u8, b: u8 }, { packed: true }), "struct({ a: u8, b: u8 })"],
    [struct("T", { a: u8, b: u32 }, { pack: 1 }), "struct({ a: u8, b: u32 }, { packed: true })"],
    [struct("T", { a: u8, b: u64 }, { pack: 2 }), "struct({ a: u8, b: u64 }, { pack: 2 })"],
    [struct("T", { a: aligned(u8, 16) }), "struct({ a: u8 }, { align: 16 })"],
    [struct("T", { a: u8, b: aligned(u16, 8) }), "struct({ a: u8, b: aligned(u16, 8) })"],
    [
      struct("T", { a: bits(u32, 3), z: bits(u32, 0), b: bits(u32, 3) }),
      "struct({ a: bits(u32, 3), padding: bits(u32, 0), b: bits(u32, 3) })",
    ],
    [
      struct("T", { a: bits(u32, 3), z: anonymous(bits(u32, 9)), b: bits(u32, 3) }),
      "struct({ a: bits(u32, 3), padding: anonymous(bits(u32, 9)), b: bits(u32, 3) })",
    ],
    [union("T", { a: u16, z: padding(6) }), "union({ a: u16, padding: padding(6) })"],
    [placed(8, 4, { a: [u8, 4], b: [u32, 0] }), "struct({ b: u32, a: u8 })"],
    [
      placed(9, 1, { padding: [u8, 0], b: [u32, 3] }),
      "struct({ padding: u8, padding_2: padding(2), b: u32, padding_3: padding(2) }, { packed: true })",
    ],
  ])("case %#", (type, declaration) => {
    expect(found(type)).toBe(declaration);
  });
});

test.each([
  ["overlapping fields", placed(8, 4, { a: [u32, 0], b: [u32, 2] })],
  ["a flexible array in the middle", placed(8, 4, { a: [array(u8), 0], b: [u32, 4] })],
])("a struct with %s becomes bytes, with the reason", (_, type) => {
  const reason = "no declaration gives its fields their offsets";
  expect(found(type)).toBe(`opaque(8, 4, "${reason}")`);
  for (const language of ["c", "as"]) {
    expect(emit(language, [type])).toContain(`Bytes in place of T: ${reason}.`);
  }
});
