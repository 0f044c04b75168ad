import { beforeAll, describe, expect, test, vi } from "vitest";
import {
  attach,
  f32,
  f64,
  fromBytes,
  i16,
  option,
  readLayouts,
  result,
  taggedUnion,
  toBytes,
  u16,
  u32,
  u64,
  u8,
  verify,
} from "linmem";
import { failureOf } from "../support/failure.js";
import { compileRust } from "../support/rustc.js";
import { tool } from "../support/tools.js";

const CASES = { Empty: {}, Small: { a: u8, b: u16 }, Wide: { x: f64 } };
const VALUES = [
  ["Empty", { tag: "Empty" }],
  ["Small { a: 1, b: 515 }", { tag: "Small", a: 1, b: 515 }],
  ["Wide { x: 1.5 }", { tag: "Wide", x: 1.5 }],
];
const BODY = "Empty, Small { a: u8, b: u16 }, Wide { x: f64 }";
const shape = (name, repr, options, body = BODY) => ({
  name,
  repr,
  body,
  type: taggedUnion(name, CASES, options),
  values: VALUES,
});

const ENUMS = [
  shape("ReprC", "C"),
  shape("ReprU8", "u8", { repr: u8 }),
  shape("ReprU64", "u64", { repr: u64 }),
  shape("ReprCU8", "C, u8", { repr: ["C", u8] }),
  shape("Aligned", "u8, align(32)", { repr: u8, align: 32 }),
  shape(
    "Numbered",
    "i16",
    { repr: i16, discriminants: { Empty: -2, Wide: 300 } },
    "Empty = -2, Small { a: u8, b: u16 }, Wide { x: f64 } = 300",
  ),
  {
    name: "Sign",
    repr: "C",
    body: "Minus = -1, Zero",
    type: taggedUnion("Sign", { Minus: {}, Zero: {} }, { discriminants: { Minus: -1 } }),
    values: [
      ["Minus", { tag: "Minus" }],
      ["Zero", { tag: "Zero" }],
    ],
  },
  {
    name: "Maybe",
    repr: "C",
    body: "None, Some { value: u64 }",
    type: option(u64),
    values: [
      ["None", { tag: "None" }],
      ["Some { value: 7 }", { tag: "Some", value: 7n }],
    ],
  },
  {
    name: "Outcome",
    repr: "u8",
    body: "Ok { value: f32 }, Err { error: u8 }",
    type: result(f32, u8, { repr: u8 }),
    values: [
      ["Ok { value: 2.0 }", { tag: "Ok", value: 2 }],
      ["Err { error: 9 }", { tag: "Err", error: 9 }],
    ],
  },
];

const toRust = ({ name, repr, body, values }) => `
  #[repr(${repr})] pub enum ${name} { ${body} }
  static ${name}_VALUES: [${name}; ${values.length}] = [${values.map(([rust]) => `${name}::${rust}`)}];
  #[no_mangle] pub extern "C" fn ${name}_at(i: usize) -> &'static ${name} { &${name}_VALUES[i] }
  #[no_mangle] pub extern "C" fn ${name}_size() -> usize { std::mem::size_of::<${name}>() }
  #[no_mangle] pub extern "C" fn ${name}_align() -> usize { std::mem::align_of::<${name}>() }`;

describe.skipIf(!tool("rustc"))("against rustc", () => {
  let module, exports, heap, layouts;
  beforeAll(async () => {
    // Before Rust 1.66, discriminants on variants with fields are an unstable feature.
    vi.stubEnv("RUSTC_BOOTSTRAP", "1");
    module = compileRust(`#![feature(arbitrary_enum_discriminant)]${ENUMS.map(toRust).join("")}`);
    vi.unstubAllEnvs();
    ({ exports } = (await WebAssembly.instantiate(module)).instance);
    heap = attach(exports);
    layouts = await readLayouts(module);
  }, 60_000);

  test.each(ENUMS)("$name has Rust's size, alignment and bytes", ({ name, type, values }) => {
    expect([type.size, type.align]).toEqual([
      exports[`${name}_size`](),
      exports[`${name}_align`](),
    ]);
    values.forEach(([, value], i) => {
      const address = exports[`${name}_at`](i);
      expect(heap.read(type, address)).toEqual(value);
      expect([...toBytes(type, value)]).toEqual(heap.slice(u8, address, type.size).toArray());
    });
  });

  test.each(ENUMS.filter(({ name }) => name !== "Sign"))(
    "$name, read from the module, agrees with its definition",
    async ({ name, type, values }) => {
      values.forEach(([, value], i) =>
        expect(heap.read(layouts[name], exports[`${name}_at`](i))).toEqual(value),
      );
      const report = await verify(layouts, { definitions: [{ ...type, name }] });
      expect(report.types.map((each) => each.mismatches)).toEqual([[]]);
    },
  );

  test("a definition with the wrong repr does not verify", async () => {
    const report = await verify(module, {
      definitions: [taggedUnion("ReprCU8", CASES, { repr: u8 })],
    });
    expect(report.types[0].mismatches).not.toEqual([]);
  });
});

test("an unknown tag is an error that lists the known ones", () => {
  const Flag = option(u8, { repr: u8 });
  expect(failureOf(() => fromBytes(Flag, Uint8Array.of(7, 0)))).toMatchObject({
    code: "INVALID_BITS",
    message: expect.stringContaining("tag 7: it has None = 0, Some = 1"),
  });
  expect(() => toBytes(Flag, { tag: "Any" })).toThrow("one of None, Some");
  expect(() => toBytes(Flag, { tag: "None", value: 1 })).toThrow('no field "value"');
});

test.each([
  [undefined, {}, "at least one variant"],
  [{ B: {}, 0: {} }, {}, 'a variant named "0"'],
  [{ A: { tag: u32 } }, {}, "two fields named tag"],
  [{ A: { tag: u32 } }, { repr: u8 }, "two fields named tag"],
  [CASES, { repr: "u8" }, "the repr of Bad"],
  [CASES, { repr: f32 }, "the repr of Bad"],
  [CASES, { packed: true }, '"packed" is not one of'],
  [CASES, { discriminants: { Wide: 1 } }, "discriminant 1 twice"],
  [CASES, { discriminants: { Tall: 9 } }, "no variant Tall"],
  [CASES, { repr: u8, discriminants: { Small: 255 } }, "Bad.Wide is 256"],
])("a bad definition is refused (%#)", (cases, options, message) => {
  expect(failureOf(() => taggedUnion("Bad", cases, options))).toMatchObject({
    code: "INVALID_LAYOUT",
    message: expect.stringContaining(message),
  });
});
