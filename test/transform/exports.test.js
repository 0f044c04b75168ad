// What the transform records of a module's exports.

import { readFileSync } from "node:fs";
import { ModuleError, readLayouts } from "linmem";
import { beforeAll, describe, expect, test } from "vitest";
import { declared } from "../binary/spell.js";
import { compile } from "../support/assemblyscript.js";
import { moduleOfSections } from "../support/wasm-bytes.js";

const read = (path) => readFileSync(new URL(path, import.meta.url));

describe.each([
  ["a new module", () => compile(String(read("fixtures/assembly/exports.ts")))],
  // Built from that fixture as it was when the key was defined. Never rebuild it.
  ["the recorded module", () => read("../binary/recorded/exports-v1.wasm")],
])("%s", (_, build) => {
  let bytes, target, spelt, named;
  beforeAll(async () => ({ target, spelt, named } = declared((bytes = await build()))));

  test("gives each export's signature, value or reason", () => {
    expect(target).toBe("AssemblyScript (wasm32)");
    expect(spelt).toEqual({
      Body: "Body",
      "Vec<Body>": "Vec<Body>",
      Mode: "Mode",
      LIMIT: 0xffffffff,
      SCALE: 1.5,
      BIG: -(2n ** 40n),
      ON: true,
      advance: "(mut Body*! body, f32 by, Mode mode) -> mut Body*!",
      measure: "(mut Body* body, bool flag, u32 size) -> i64",
      library: "(const char* name, mut u16* out, function* visit) -> void",
      lists: "(mut Vec<Body>*! bodies, mut Slice*! bytes, mut void*! handle) -> i32",
      greet: "it passes string, which is managed: call it through asc's own --bindings",
      apply: expect.stringContaining("--bindings"),
      counter: expect.stringContaining("global"),
    });
  });

  test("keeps comments, and marks default values", () => {
    expect(named.advance.doc).toBe("Moves a body.\n\nReturns it.");
    expect([named.LIMIT.doc, named.SCALE.doc]).toEqual(["The most that fit.", undefined]);
    expect([named.measure.hasDefaults, named.advance.hasDefaults]).toEqual([true, undefined]);
  });

  test("has one object for each type", () => {
    const [body, , mode] = named.advance.signature.parameters;
    expect(body.target).toBe(named.Body.type);
    expect(mode).toBe(named.Mode.type);
    expect(mode).toBe(named.Body.type.fields[1].type);
    expect(named.lists.signature.parameters[0].target).toBe(named["Vec<Body>"].type);
  });

  test("adds nothing to its layouts", async () => {
    expect(Object.keys(await readLayouts(bytes))).toEqual(["Body", "Vec<Body>"]);
  });
});

test("exports that cannot be described do not stop the build", async () => {
  const bytes = await compile({
    "main.ts": `
      export * from "./more";
      export * from "linmem/assembly/exports";
      let seed = 3;
      export enum Late { A = seed }
      type List<T> = Array<T>;
      export function late(value: Late): Late { return value; }
      export function aliased(list: List<i32>): void {}
      export function generic<T>(value: T): T { return value; }
      export const TEXT = "text";`,
    "more.ts": "export function starred(value: u8): f64 { return value; }",
  });
  const { spelt } = declared(bytes);
  expect(spelt).toMatchObject({
    Late: "its values are computed at run time",
    late: "(i32 value) -> i32",
    aliased: expect.stringContaining("--bindings"),
    TEXT: expect.stringContaining("global"),
    starred: "(u8 value) -> f64",
  });
  expect(Object.keys(spelt).filter((name) => /generic|linmem|^__/.test(name))).toEqual([]);
});

test("a module from before exports were recorded gives its types, and says what to do", () => {
  const { named, spelt } = declared(read("../binary/recorded/layouts-v1.wasm"));
  expect([named.Mesh.type.size, named.Kind.type.kind]).toEqual([88, "enum"]);
  expect(spelt.perimeter).toContain("rebuild it with this version of linmem/transform");
});

const taking = (parameter) => [
  { kind: "function", name: "f", parameters: [{ name: "a", ...parameter }] },
];

test.each([
  [taking({ type: 9 }), "there is no type 9"],
  [taking({ type: "length" }), 'there is no type "length"'],
  [taking({ type: 0, nonNull: true }), "used as a pointer"],
  [taking({ type: 1, access: "any" }), "neither const nor mut"],
  [taking({ type: 0, name: 1 }), "is not a string"],
  [[{ kind: "unbound", name: "f", reason: "", doc: {} }], "is not a string"],
  [[null], "is corrupt"],
  ["all", "is corrupt"],
])("exports that cannot be trusted are refused (%#)", (exports, message) => {
  const types = [
    { kind: "scalar", name: "u8" },
    { kind: "pointer", to: "data", size: 4, target: 0 },
  ];
  const section = JSON.stringify({ version: 1, roots: [], types, exports });
  const open = () => declared(moduleOfSections({ "linmem.layouts": section }));
  expect(open).toThrow(ModuleError);
  expect(open).toThrow(message);
});
