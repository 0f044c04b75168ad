// What is emitted in one language must pass verify against what is emitted in another.

import { join } from "node:path";
import * as linmem from "linmem";
import { emit } from "linmem/codegen";
import { readHeader } from "linmem/header";
import { describe, expect, test } from "vitest";
import { cHeader } from "../differential/c-header.js";
import { define } from "../differential/definitions.js";
import { generateTypes } from "../differential/generator.js";
import { compile } from "../support/assemblyscript.js";
import { scratchDirectory } from "../support/scratch.js";
import { SEED } from "../support/seed.js";
import { tool } from "../support/tools.js";
import { importDefinitions } from "./judges.js";

const { array, bigEndian, enumeration, f32, i128, i32, padding, struct, taggedUnion } = linmem;
const { u16, u32, u8, union, verify } = linmem;

const header = (text) => readHeader(join(scratchDirectory({ "types.h": text }), "types.h"));
const classes = (source, transform) =>
  compile({ "main.ts": 'import "./types";', "types.ts": source }, { transforms: [transform] });

async function problems(module, definitions) {
  const { types } = await verify(module, { definitions });
  expect(types.length).toBeGreaterThan(0);
  return types.flatMap((type) => type.mismatches.map(({ message }) => message));
}

/** The fields of a Zig tuple are called so, and no definition can be. */
function withNumberedFields(type) {
  return { ...type, fields: type.fields.map((field, index) => ({ ...field, name: `${index}` })) };
}

const Mode = enumeration("Mode", u8, { Off: 0, default: 1 });
const Pair = withNumberedFields(struct("Pair", { a: u8, b: u32 }));
const AWKWARD = [
  struct("Val", { as: union("Val.as", { i: i32, f: f32 }) }),
  struct("Vec<u8>", { class: u8, int: u8, "a-b": u8, a_b: u8, mode: Mode, pair: Pair }),
  struct("Twice", {
    inner: struct("Twice", { x: u8 }),
    power: enumeration("Power", u8, { Off: 0 }),
  }),
  struct("Wire", { kind: u8, gap: padding(5), port: bigEndian(u16), id: i128 }),
  taggedUnion("Shape", { Empty: {}, default: { radius: f32 }, Dot: { size: u8 } }),
  enumeration("Unused", u32, { One: 1 }),
];

const random = (options) =>
  Object.values(define(generateTypes({ seed: SEED + 2, count: 60, ...options })));

describe.each([
  { what: "names and types that a language lacks", types: AWKWARD, transform: "linmem/probes" },
  { what: "random types", types: random({}), transform: "linmem/transform" },
])("TypeScript for $what", ({ types, transform }) => {
  test("agrees with the AssemblyScript", async () => {
    const module = await classes(emit("as", types), transform);
    expect(await problems(module, await importDefinitions(emit("ts", types)))).toEqual([]);
  });

  test.skipIf(!tool("clang"))("agrees with the C", async () => {
    const layouts = await header(emit("c", types));
    expect(await problems(layouts, await importDefinitions(emit("ts", types)))).toEqual([]);
  });
});

describe.skipIf(!tool("clang"))("random atomics and aligned typedefs", () => {
  test("are the same in the header, and in the TypeScript and C that it gives", async () => {
    const source = await header(cHeader(generateTypes({ seed: SEED, count: 150, adjusted: true })));
    const definitions = await importDefinitions(emit("ts", source));
    expect(await problems(source, definitions)).toEqual([]);
    expect(await problems(await header(emit("c", source)), definitions)).toEqual([]);
  });
});

test("AssemblyScript keeps the offsets around an aligned typedef", async () => {
  const Wide = linmem.withAlignment(struct("Wide", { x: u32 }), 16);
  const Holder = struct("Holder", {
    a: u8,
    wide: Wide,
    b: u8,
    mode: linmem.withAlignment(Mode, 8),
  });
  const module = await classes(emit("as", [Holder]), "linmem/transform");
  expect(await problems(module, [Holder])).toEqual([]);
});

describe("a respelt name hides no difference", () => {
  const module = {
    Val_as: union("Val_as", { i: i32 }),
    Keys: struct("Keys", { class_: u8, int_: u32 }),
    vec: struct("vec", { x: u8 }),
    vec_2: struct("vec_2", { x: u32 }),
    Id: struct("Id", { id: struct("Uuid", { bytes: array(u8, 4) }) }),
  };

  test.each([
    [union("Val.as", { i: f32 }), "Val.as.i is f32 at offset 0 in the definition"],
    [struct("Keys", { class: u8, int: f32 }), "Keys.int is f32 at offset 4 in the definition"],
    [struct("Keys", { int: u8, class: u32 }), "Keys.int is in the definition"],
    [struct("vec", { x: u32 }), "vec.x is u32 at offset 0 in the definition"],
    [struct("Id", { id: u32 }), "Id.id is u32 at offset 0 in the definition"],
    [Mode, "Mode is in the definition"],
  ])("in case %#", async (definition, message) => {
    expect((await problems(module, [definition]))[0]).toContain(message);
  });
});

test("TypeScript gives a field that is all digits a name that verify knows", async () => {
  expect(await problems({ Pair }, await importDefinitions(emit("ts", [Pair])))).toEqual([]);
});
