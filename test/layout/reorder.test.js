import fc from "fast-check";
import { array, bits, f64, struct, u16, u32, u8, union } from "linmem";
import { expect, test } from "vitest";
import { smallerOrder } from "../../dist/layout/reorder.js";

const permutations = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) =>
        permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
      );
const sizeOf = (entries) => struct("S", Object.fromEntries(entries)).size;

test("no order of ordinary fields is smaller than the one suggested", () => {
  const type = fc.constantFrom(u8, u16, u32, f64, array(u8, 3), array(u16, 3));
  fc.assert(
    fc.property(fc.array(type, { minLength: 1, maxLength: 5 }), (types) => {
      const entries = types.map((each, index) => [`f${index}`, each]);
      const suggested = smallerOrder(struct("S", Object.fromEntries(entries)));
      const order = suggested?.fields.map((field) => [field.name, field.type]) ?? entries;
      expect(sizeOf(order)).toBe(Math.min(...permutations(entries).map(sizeOf)));
      expect(suggested?.size ?? sizeOf(entries)).toBe(sizeOf(order));
    }),
  );
});

test("bit-fields are gathered, and a flexible array stays last", () => {
  const { fields, size } = smallerOrder(
    struct("S", { a: bits(u32, 3), b: u32, c: bits(u32, 3), rest: array(f64) }),
  );
  expect([fields.map((field) => field.name), size]).toEqual([["b", "a", "c", "rest"], 8]);
});

test("a union and a packed struct get no suggestion", () => {
  expect(smallerOrder(union("U", { a: u8, b: f64 }))).toBeUndefined();
  expect(smallerOrder(struct("P", { a: u8, b: f64, c: u8 }, { packed: true }))).toBeUndefined();
});
