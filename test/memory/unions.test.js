// What is read from a union can be written back, and members that disagree cannot.

import { inspect } from "node:util";
import fc from "fast-check";
import * as linmem from "linmem";
import { describe, expect, test } from "vitest";
import { failureOf } from "../support/failure.js";

const { anonymous, array, attach, bits, bool, castSlice, chars, enumeration, f32, f64 } = linmem;
const { fromBytes, i32, opaque, option, pointer, struct, toBytes, u16, u32, u64, u8, union } =
  linmem;

const [FROM, TO] = [1024, 8192];
const heap = attach(new WebAssembly.Memory({ initial: 1 }));
const bytesAt = (address, type) => new Uint8Array(heap.memory.buffer, address, type.size);

/** The bytes that writing gives, after `change` has had the value that `bytes` read as. */
function rewritten(type, bytes, change = (value) => value) {
  bytesAt(FROM, type).set(bytes);
  bytesAt(TO, type).fill(0xee);
  heap.write(type, TO, change(heap.read(type, FROM)));
  return [...bytesAt(TO, type)];
}

const viaCopy = (value) => structuredClone(value);

test.each([
  ["a signalling NaN", { real: f32, word: u32 }, [1, 0, 0xa0, 0x7f]],
  ["a bool of 7", { on: bool, byte: u8 }, [7]],
  ["an enum with no name", { mode: enumeration("Mode", u8, { A: 0 }), on: bool }, [9]],
  ["bytes after a NUL", { text: chars(4), word: u32 }, [65, 0, 66, 67]],
  ["bytes that are not text", { text: chars(8), real: f32 }, [0xcd, 0xcc, 0x8c, 0x3f, 0, 0, 0, 0]],
  ["a bool past a NUL", { text: chars(2), flags: array(bool, 2) }, [0, 1]],
  ["two texts", { all: chars(4), each: array(chars(2), 2) }, [65, 0, 66, 0]],
  ["an unknown tag", { maybe: option(u32), halves: array(u32, 2) }, [5, 6, 7, 8, 9, 1, 2, 3]],
  ["a pointer", { next: pointer(), small: bits(i32, 3) }, [0xff, 2, 3, 0x84]],
  ["minus zero", { real: f64, low: i32 }, [0, 0, 0, 0, 0, 0, 0, 0x80]],
])("%s is written back as it was, also from a copy of the value", (_, members, bytes) => {
  expect(rewritten(union("U", members), bytes)).toEqual(bytes);
  expect(rewritten(union("U", members), bytes, viaCopy)).toEqual(bytes);
});

test.each([
  ["a signalling NaN", { real: f32, on: bool }, [1, 2, 0xa0, 0x7f]],
  ["text that is not UTF-8", { short: chars(2), long: chars(4) }, [0xff, 0xfe, 0, 9]],
  ["an unknown tag", { maybe: option(u32) }, [5, 6, 7, 8, 9, 1, 2, 3]],
])("%s survives where no member holds its bytes", (_, members, bytes) => {
  expect(rewritten(union("U", members), bytes)).toEqual(bytes);
});

test("a copy that has lost bytes is refused", () => {
  const Texts = union("Texts", { short: chars(2), long: chars(4) });
  expect(() => rewritten(Texts, [0xff, 0, 0, 0], viaCopy)).toThrow("short has lost bytes");
});

test("any union survives a read and a write, whatever its bytes", () => {
  const leaves = [u8, u16, u64, f32, f64, bool, chars(3), chars(8), pointer(), opaque("O", 2)];
  let names = 0;
  const named = (types) => Object.fromEntries(types.map((type) => [`m${names++}`, type]));
  const { anyUnion } = fc.letrec((tie) => ({
    leaf: fc.constantFrom(...leaves, option(f32), array(f32, 2), array(bool, 3), bits(i32, 5)),
    members: fc.array(
      fc.oneof({ maxDepth: 2 }, tie("leaf"), tie("record"), tie("record").map(anonymous)),
      { minLength: 1, maxLength: 3 },
    ),
    anyUnion: tie("members").map((types) => union("U", named(types))),
    record: fc.oneof(
      tie("anyUnion"),
      tie("members").map((types) => struct("S", named(types))),
    ),
  }));
  const anyBytes = fc.array(fc.constantFrom(0, 0, 1, 2, 0x41, 0x7f, 0xa0, 0xc3, 0xff), {
    minLength: 64,
    maxLength: 64,
  });
  for (const [type, pattern] of fc.sample(fc.tuple(anyUnion, anyBytes), 150)) {
    const bytes = Array.from({ length: type.size }, (_, index) => pattern[index % 64]);
    rewritten(type, bytes);
    expect(heap.read(type, TO)).toEqual(heap.read(type, FROM));
    const Covered = union("Covered", { inner: type, raw: array(u8, type.size) });
    expect(rewritten(Covered, bytes, viaCopy)).toEqual(bytes);
  }
});

describe("a value that was read, and then changed", () => {
  const Event = struct("Event", {
    kind: u32,
    data: anonymous(union("", { text: chars(4), real: f32, on: bool })),
  });
  const bytes = [1, 0, 0, 0, 0xff, 0xff, 0xa0, 0x7f];
  const changing = (changes) => (value) => Object.assign(value, changes);

  test("keeps its union if another field changed", () => {
    expect(rewritten(Event, bytes, changing({ kind: 2 }))).toEqual(bytes.with(0, 2));
  });

  test.each([{ real: 2 }, { on: false }, { text: "ab" }])("is refused after %o", (changes) => {
    expect(() => rewritten(Event, bytes, changing(changes))).toThrow("they overlap");
    expect(bytesAt(TO, Event)).toEqual(new Uint8Array(8).fill(0xee));
  });

  test("writes only the member that is left", () => {
    const onlyOn = (value) => (delete value.text, delete value.real, value);
    expect(rewritten(Event, bytes, onlyOn).slice(4)).toEqual([1, 0xee, 0xee, 0xee]);
  });

  test("is still checked for unknown fields and bad values", () => {
    expect(() => rewritten(Event, bytes, changing({ knid: 2 }))).toThrow('no field "knid"');
    expect(() => rewritten(Event, bytes, changing({ on: 1 }))).toThrow("1 to Event.on");
  });
});

test("members agree if their bytes do, and a disagreement names the two parts", () => {
  const Word = union("Word", { real: f32, halves: array(u16, 2) });
  expect(fromBytes(u32, toBytes(Word, { real: 0.1, halves: [0xcccd] }))).toBe(0x3dcccccd);
  const Line = struct("Line", { words: array(Word, 2) });
  expect(() => toBytes(Line, { words: [{}, { real: 1, halves: [0, 1] }] })).toThrow(
    "cannot write real and halves[1] to Line.words[1]: they overlap and disagree",
  );
});

describe("members that are shared, 40 deep", () => {
  const nest = (seed, wrap) => Array.from({ length: 40 }).reduce(wrap, seed);
  const Deep = nest(u32, (inner) => union("Deep", { a: inner, b: inner }));

  test("are reached through views, written and copied", () => {
    heap.write(
      Deep,
      FROM,
      nest(7, (inner) => ({ a: inner })),
    );
    heap.write(Deep, TO, heap.view(Deep, FROM));
    expect(nest(heap.view(Deep, TO), (view) => view.b)).toBe(7);
  });

  test("are refused as one plain value, and print briefly", () => {
    for (const action of [
      () => heap.read(Deep, FROM),
      () => fromBytes(array(Deep, 1), new Uint8Array(4)),
      () => heap.slice(Deep, FROM, 2).toArray(),
      () => JSON.stringify(heap.view(Deep, FROM)),
      () =>
        toBytes(
          Deep,
          nest(7, (inner) => ({ a: inner, b: inner })),
        ),
    ])
      expect(failureOf(action).message).toContain("too large as a plain value");
    expect(inspect(heap.view(Deep, FROM))).toBe("<Deep: too many parts to show>");
  });

  test("cost nothing to check where they have no bytes", () => {
    const Empty = nest(array(bool, 0), (inner) => struct("Empty", { a: inner, b: inner }));
    const Flag = struct("Flag", { empty: Empty, on: bool });
    expect(castSlice(Flag, Uint8Array.of(1)).get(0).on).toBe(true);
  });
});
