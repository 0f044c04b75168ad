// Emitted code is compiled, and the layouts that come back must be the ones that went in.

import { join } from "node:path";
import * as linmem from "linmem";
import { emit } from "linmem/codegen";
import { readHeader } from "linmem/header";
import { beforeAll, describe, expect, test } from "vitest";
import { cHeader } from "../differential/c-header.js";
import { generateTypes } from "../differential/generator.js";
import { scratchDirectory } from "../support/scratch.js";
import { SEED } from "../support/seed.js";
import { tool } from "../support/tools.js";
import { clangComplaints, compileClasses, importDefinitions, typeErrors } from "./judges.js";

const { anonymous, array, bigEndian, bits, chars, cString, enumeration, functionPointer } = linmem;
const { f32, i128, i64, longDouble, option, pointer, struct, taggedUnion, union } = linmem;
const { u128, u16, u32, u64, u8, v128, verify, wasm64 } = linmem;

function layoutsOfHeader(text) {
  const path = join(scratchDirectory({ "types.h": text }), "types.h");
  return readHeader(path, { compiler: tool("clang") });
}

async function mismatches(layouts, definitions) {
  const { types } = await verify(layouts, { definitions });
  expect(types.length).toBeGreaterThan(0);
  return types.flatMap((type) => type.mismatches);
}

/** Padding that is spelt out comes back from C as a field. */
const isPadding = ({ kind, field }) => kind === "extra" && /(^|\.)padding(_\d+)?$/.test(field);

describe.skipIf(!tool("clang"))("random structs and unions", () => {
  let layouts;
  const records = (count) => Array.from({ length: count }, (_, index) => layouts[`T${index}`]);
  beforeAll(async () => {
    layouts = await layoutsOfHeader(
      cHeader(generateTypes({ seed: SEED, count: 400, wide: false })),
    );
  });

  test("all have a declaration", () => {
    expect(emit("ts", layouts)).not.toContain("no declaration");
  });

  test("come back from C, bit-fields included", async () => {
    const found = await mismatches(await layoutsOfHeader(emit("c", layouts)), records(400));
    expect(found.filter((each) => !isPadding(each))).toEqual([]);
  });

  test("come back from TypeScript", async () => {
    const definitions = await importDefinitions(emit("ts", layouts));
    const named = records(400).map(({ name }) => definitions[name]);
    expect(await mismatches(layouts, named)).toEqual([]);
  });

  test("come back from AssemblyScript", async () => {
    const compiled = await compileClasses(emit("as", records(80)));
    expect(await mismatches(compiled, records(80))).toEqual([]);
  });
});

describe("definitions with every kind of type", () => {
  const Mode = enumeration("Mode", u8, { Off: 0, On: 255 });
  const High = enumeration("High", u32, { Off: 0, Top: 0xffff_ffff }, { open: true });
  const Long = enumeration("Long", i64, { Least: -(2n ** 63n) });
  const Longer = enumeration("Longer", u64, { Most: 2n ** 64n - 1n });
  const Loop = pointer(() => Loop);
  const Node = struct("Node", {
    next: pointer(() => Node),
    owner: pointer(() => Tree),
    children: array(pointer(pointer(() => Node)), 2),
    pair: pointer(() => array(Node, 2)),
    maybe: pointer(() => Maybe),
    loop: Loop,
  });
  const Maybe = option(Node, { repr: ["C", u8], align: 16 });
  const Tree = struct("Tree", { root: Node, mode: pointer(Mode), modes: array(Mode, 3) });
  const Shape = taggedUnion(
    "Shape",
    { Empty: {}, Dot: { size: u8 }, Circle: { radius: f32 } },
    { repr: u8, discriminants: { Dot: 4 } },
  );
  const All = struct("All", {
    tree: Tree,
    shape: Shape,
    maybe: Maybe,
    high: High,
    long_: Long,
    longer: Longer,
    none: enumeration("None", u16, {}),
    either: anonymous(union("Either", { port: bigEndian(u16), other: bigEndian(u16), n: u32 })),
    wide: i128,
    wideBits: struct("WideBits", { most: bits(u128, 100) }),
    real: longDouble,
    vector: v128,
    names: array(chars(4), 2),
    text: cString,
    far: wasm64(cString),
    handlers: array(functionPointer, 2),
    rest: struct("Rest", { items: array(array(u16, 2)) }),
  });
  const offsets = ({ fields, size }) => [...fields.map(({ offset }) => offset), size];

  test("the TypeScript gives equal layouts", async () => {
    const definitions = await importDefinitions(emit("ts", [All]));
    expect(definitions.All).toEqual(All);
    expect(definitions.Node.fields[1].type.target).toBe(definitions.Tree);
  });

  test("the TypeScript keeps the types of fields, through pointers too", () => {
    const use = `import { deref, type View } from "linmem";
      declare const node: View<typeof Node>;
      export const mode: string = deref(node, "owner")!.modes[0];`;
    const errors = typeErrors(emit("ts", [All]) + use);
    expect(errors).toEqual([
      expect.stringMatching(/'number.*' is not assignable to type 'string'/),
    ]);
  });

  test.skipIf(!tool("clang"))("the C has the same offsets", async () => {
    const header = emit("c", [All]);
    expect(clangComplaints(header)).toBe("");
    const compiled = await layoutsOfHeader(header);
    expect(offsets(compiled.All)).toEqual(offsets(All));
    expect(await mismatches(compiled, [Tree, Long, Longer])).toEqual([]);
    expect(compiled.Shape.offsetOf("Circle.radius")).toBe(4);
    expect(compiled.Option_Node.offsetOf("Some.value.owner")).toBe(8);
    expect(compiled.Shape_Tag.values).toEqual({ Empty: 0, Dot: 4, Circle: 5 });
    expect(header.match(/Bytes in place of u16be: a big-endian number/g)).toHaveLength(1);
  });

  test("the AssemblyScript has the same offsets", async () => {
    const source = emit("as", [All]);
    const compiled = await compileClasses(source);
    expect(offsets(compiled.All)).toEqual(offsets(All));
    expect(await mismatches(compiled, [Tree])).toEqual([]);
    expect(compiled.Shape.offsetOf("Circle.radius")).toBe(4);
    expect(source).toContain("// Bytes in place of i128: a 128-bit integer.");
    expect(source).toContain("WideBits: its bit-field most is a 128-bit integer.");
  });
});

test.skipIf(!tool("clang"))("a header of wasm64 pointers holds there, and fails on wasm32", () => {
  const Node = struct("Node", { id: u8, next: wasm64(pointer(() => Node)) });
  const header = emit("c", [Node]);
  expect(header).toContain("Node *next;");
  expect(clangComplaints(header, ["--target=wasm64", "-ffreestanding"])).toBe("");
  expect(clangComplaints(header)).toContain('"size of Node"');
});
