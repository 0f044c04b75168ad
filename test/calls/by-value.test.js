// Each shape is written both as C and as a layout. C takes it by value between two sentinels and
// stores it through a pointer, and returns by value what a pointer holds.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  addressOf,
  anonymous,
  array,
  attach,
  bind,
  bits,
  bool,
  f32,
  f64,
  i128,
  i16,
  i32,
  i64,
  i8,
  longDouble,
  pointer,
  struct,
  u16,
  u32,
  u64,
  u8,
  union,
} from "linmem";
import { compileC } from "../support/clang.js";
import { compileRust } from "../support/rustc.js";
import { isAtLeast, tool } from "../support/tools.js";
import { describeSwaps, rustSwaps } from "./swaps.js";

const INTEGERS = [
  [i8, "signed char"],
  [u8, "unsigned char"],
  [i16, "short"],
  [u16, "unsigned short"],
  [i32, "int"],
  [u32, "unsigned"],
  [i64, "long long"],
  [u64, "unsigned long long"],
];
const OTHERS = [
  [bool, "_Bool"],
  [f32, "float"],
  [f64, "double"],
  [i128, "__int128"],
  [longDouble, "long double"],
  [pointer(), "void *"],
];

const plain = ([type, c]) => ({ type, declare: (name) => `${c} ${name}` });
const arrayOf = ([{ type, declare }, length]) => ({
  type: array(type, length),
  declare: (name) => declare(`${name}[${length}]`),
});

function bitField([[type, c], width, named]) {
  if (named && width > 0)
    return { type: bits(type, width), declare: (name) => `${c} ${name} : ${width}` };
  return { type: anonymous(bits(type, width)), declare: () => `${c} : ${width}` };
}

function record([kind, members, [options, attribute]]) {
  const fields = Object.fromEntries(members.map(({ type }, i) => [`m${i}`, type]));
  const body = members.map(({ declare }, i) => `${declare(`m${i}`)};`).join(" ");
  return plain([
    { struct, union }[kind]("Shape", fields, options),
    `${kind} ${attribute} { ${body} }`,
  ]);
}

function records(depth) {
  const scalar = fc.constantFrom(...INTEGERS, ...OTHERS).map(plain);
  const value = depth === 0 ? scalar : fc.oneof(scalar, records(depth - 1));
  const member = fc.oneof(
    { weight: 3, arbitrary: value },
    fc.tuple(value, fc.constantFrom(0, 1, 1, 2)).map(arrayOf),
    fc.tuple(fc.constantFrom(...INTEGERS), fc.nat(8), fc.boolean()).map(bitField),
  );
  const members = fc
    .constantFrom(0, 1, 1, 1, 2, 2, 3)
    .chain((n) => fc.array(member, { minLength: n, maxLength: n }));
  const attributes = fc.oneof(
    { weight: 6, arbitrary: fc.constant([{}, ""]) },
    fc.constant([{ packed: true }, "__attribute__((packed))"]),
    fc.constantFrom(4, 8, 32).map((align) => [{ align }, `__attribute__((aligned(${align})))`]),
  );
  return fc.tuple(fc.constantFrom("struct", "struct", "union"), members, attributes).map(record);
}

const shapes = fc.sample(records(2), 600);
const source = shapes
  .map(
    ({ declare }, i) => `
  typedef ${declare(`T${i}`)};
  int take${i}(int before, T${i} value, int after, T${i} *to) { *to = value; return before - after; }
  T${i} give${i}(T${i} *from) { return *from; }`,
  )
  .join("\n");

describe.skipIf(!tool("clang")).each(["-O0", "-O2"])("records by value, built with %s", (level) => {
  test("random shapes reach C and come back as clang passes them", async () => {
    const { instance } = await WebAssembly.instantiate(compileC(source, [level]));
    const heap = attach(instance);
    const conventions = new Set();
    shapes.forEach(({ type, declare }, i) => {
      const [take, give] = [instance.exports[`take${i}`], instance.exports[`give${i}`]];
      const [from, to] = [heap.alloc(type), heap.alloc(type)];
      // A bool must be 0 or 1.
      const hasBool = declare("").includes("_Bool");
      const bytes = heap.slice(u8, addressOf(from), type.size);
      for (let at = 0; at < type.size; at++)
        bytes.set(at, hasBool ? (at + 1) % 2 : (0x91 + at * 37) % 256);
      const expected = heap.read(type, addressOf(from));

      const attempt = () => [
        bind(heap, take, [i32, type, i32, pointer(type)], i32)(50, from, 8, to),
        heap.read(type, addressOf(to)),
        bind(heap, give, [pointer(type)], type)(from),
      ];
      expect(attempt, declare("T")).not.toThrow();
      expect(attempt(), declare("T")).toEqual([42, expected, expected]);
      conventions.add(`${take.length - 3} in, ${give.length - 1} for the result`);
      heap.free(from);
      heap.free(to);
    });
    // Ignored, one scalar, a copy, and two halves.
    expect(conventions.size).toBe(4);
    expect(heap.stats().liveBytes).toBe(0);
  }, 60_000);
});

describe.skipIf(!tool("rustc")).each(["0", "1"])("records by value, in Rust at level %s", (level) =>
  describeSwaps(
    (records) => compileRust(rustSwaps(records), [`-Copt-level=${level}`]),
    // Before 1.89, rustc spreads an argument that is more than one number over several parameters.
    (record) => isAtLeast("rustc", 1, 89) || record.isOneLegacyNumber,
  ),
);
