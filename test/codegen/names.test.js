import { anonymous, enumeration, opaque, struct, taggedUnion, u8, union } from "linmem";
import { emit } from "linmem/codegen";
import { expect, test } from "vitest";
import { tool } from "../support/tools.js";
import { clangComplaints, compileClasses, importDefinitions, typeErrors } from "./judges.js";

const NAMES = [
  ..."class int struct type get static constructor __proto__ toString default NULL".split(" "),
  ..."u8 usize pointer Pointer InlineArray uint8_t INT8_MAX __LINE__ _Bool __linmem_load".split(
    " ",
  ),
  ..."a-b a.b a_b a_b_2 9lives é 名前 Vec<u8> padding anonymous value String load".split(" "),
  '"; planted(); "',
  "*/ planted /*",
  "*\\\n/ planted",
  "x\nplanted",
  "x\rplanted",
  "x\u2028planted",
  "x\x1b[2Jplanted\\",
];

const entries = (valueOf) => Object.fromEntries(NAMES.map((name, at) => [name, valueOf(at)]));
const Fields = struct(
  "Fields",
  entries(() => u8),
);
const Values = enumeration(
  "Values",
  u8,
  entries((index) => index),
);
const Cases = taggedUnion("Cases", { ...entries(() => ({ x: u8 })), tag: { x: u8 } });
const Types = struct(
  "Types",
  entries((index) => opaque(NAMES[index], index + 1, 1, NAMES[index])),
);
const Lifted = struct("Lifted", {
  "a-b": u8,
  inner: anonymous(union("U", { a_b: u8, "a b": u8 })),
});
const ALL = [Fields, Values, Cases, Types, Lifted];

test("TypeScript keeps every name, as a string", async () => {
  const source = emit("ts", ALL);
  expect(typeErrors(source)).toEqual([]);
  const definitions = await importDefinitions(source);
  expect(ALL.map(({ name }) => definitions[name])).toEqual(ALL);
});

test.skipIf(!tool("clang"))("C compiles whatever the names are", () => {
  expect(clangComplaints(emit("c", ALL))).toBe("");
});

test("AssemblyScript compiles whatever the names are", async () => {
  const compiled = await compileClasses(emit("as", ALL));
  expect(ALL.filter((type) => type !== Values).map(({ name }) => compiled[name].size)).toEqual(
    [Fields, Cases, Types, Lifted].map(({ size }) => size),
  );
  expect(compiled.Fields.fields).toHaveLength(NAMES.length);
});

test.each(["ts", "c", "as"])("%s holds no control character but the ends of lines", (language) => {
  expect(emit(language, ALL).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u2028]/u);
});

test("a legal name is never taken by an escaped one", () => {
  const header = emit("c", [struct("T", { "a-b": u8, a_b: u8, int: u8, int_: u8 })]);
  expect(header.match(/(?<=uint8_t )\w+/g)).toEqual(["a_b_2", "a_b", "int__2", "int_"]);
});

test("of two types with one name, the one that was asked for keeps it", async () => {
  const outer = struct("T", { inner: struct("T", { x: u8 }), y: u8 });
  const { T, T_2 } = await importDefinitions(emit("ts", [outer]));
  expect([T.size, T_2.size]).toEqual([2, 1]);
});
