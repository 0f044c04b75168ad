import { readFileSync } from "node:fs";
import { addressOf, attach, Rect, verify } from "linmem";
import initWabt from "wabt";
import { beforeAll, describe, expect, test } from "vitest";
import { decodeLayouts } from "../../dist/binary/layout-section.js";
import { WasmFile } from "../../dist/binary/sections.js";
import { compile, load, tryCompile } from "../support/assemblyscript.js";

const fixture = (name) =>
  readFileSync(new URL(`fixtures/assembly/${name}`, import.meta.url), "utf8");
const sources = { "main.ts": fixture("main.ts"), "geometry.ts": fixture("geometry.ts") };
const layoutsOf = (bytes) =>
  Object.fromEntries(decodeLayouts(new WasmFile(bytes)).map((type) => [type.name, type]));

describe.each([[["--debug"]], [["-O3"]]])("compiled with %s", (flags) => {
  let bytes, exports, heap, types;
  beforeAll(async () => {
    bytes = await compile(sources, {
      transforms: ["linmem/probes"],
      flags: [...flags, "--exportRuntime"],
    });
    exports = await load(bytes);
    heap = attach(exports);
    types = layoutsOf(bytes);
  });

  test("sizeOf, alignOf and offsetOf give C's numbers, with tail padding", () => {
    expect(exports.__getArray(exports.facts())).toEqual([32, 8, 8, 16, 88, 8, 24, 42]);
    expect(exports.strideInArena()).toBe(16);
  });

  test("offsetOf serves as the constant offset of a load", () => {
    expect(exports.readAtOffset(addressOf(heap.alloc(Rect, { height: 4 })))).toBe(4);
  });

  test("the module carries the user's classes, and only the shapes that it imports", () => {
    expect(Object.keys(types).sort()).toEqual([
      "Counter",
      "Mesh",
      "Padded",
      "Range",
      "Rect",
      "Vec",
    ]);
    expect(types.Mesh.fields.find((field) => field.name === "next").type.target).toBe(types.Mesh);
  });

  test("nested structs, arrays, text and enums are stored inline, where the host reads them", () => {
    const address = exports.fillMesh();
    expect(heap.read(types.Mesh, address)).toEqual({
      visible: true,
      corners: [
        { x: 0, y: 0 },
        { x: 3, y: 4 },
        { x: 0, y: 4 },
      ],
      weights: [
        [0, 0, 0, 0],
        [0, 0, 0, 8],
      ],
      name: "héllo",
      kind: 5,
      padded: { value: 0, flag: 1 },
      next: address,
      samples: 0,
      label: 0,
    });
  });

  test("methods and pointers work on structs that the host made", () => {
    const last = heap.alloc(types.Mesh, { corners: [{ x: 3, y: 4 }, { y: 2 }] });
    expect(exports.perimeter(addressOf(last))).toBe(7);
    expect(exports.countMeshes(addressOf(heap.alloc(types.Mesh, { next: last })))).toBe(2);
  });

  test("an index outside an inline array aborts with both numbers", () => {
    const mesh = addressOf(heap.alloc(types.Mesh));
    expect(() => exports.corner(mesh, 3)).toThrow("index 3 is out of range: the length is 3");
    expect(() => exports.corner(mesh, -1)).toThrow("index -1");
  });

  test("assigning a nested struct copies it", () => {
    const [from, to] = [
      heap.alloc(Rect, { origin: { x: 1, y: 2 } }),
      heap.alloc(Rect, { width: 9 }),
    ];
    exports.copyOrigin(addressOf(from), addressOf(to));
    from.origin.x = 5;
    expect(to.toJSON()).toEqual({ origin: { x: 1, y: 2 }, width: 9, height: 0 });
  });

  test("new zeroes the struct, then runs parameter properties, initialisers and the constructor", () => {
    expect(heap.read(types.Counter, exports.newCounter())).toEqual({
      step: 2,
      total: 42n,
      untouched: 0,
    });
    expect(heap.read(types.Range, exports.newRange())).toEqual({ start: 5, end: 30 });
  });

  test("an object literal fills fields by name", () => {
    expect(heap.read(types.Padded, exports.literal())).toEqual({ value: 1.5, flag: 3 });
  });

  test("every class passes verify", async () => {
    const report = await verify(bytes);
    expect(report.types.flatMap((type) => type.mismatches)).toEqual([]);
    expect(report.types.every((type) => type.roundTrips > 0)).toBe(true);
  });
});

const RECT = `
  @reprC class Point2D { x: f64; y: f64; }
  @reprC class Rect { origin: Point2D; width: f64; height: f64; }
  export function originY(rect: Rect): f64 { return rect.origin.y; }
  export function setHeight(rect: Rect, value: f64): void { rect.height = value; }`;

async function disassemble(bytes) {
  const text = (await initWabt()).readWasm(bytes, { readDebugNames: true }).toText({});
  const bodies = text.split("\n  (").filter((part) => part.startsWith("func"));
  return bodies.map((body) =>
    body
      .split("\n")
      .slice(1)
      .map((line) => line.trim().replace(/\)+$/, "")),
  );
}

test("rect.origin.y is a single load, and an assignment a store for each number", async () => {
  const source = `${RECT}
    export function place(rect: Rect, x: f64, y: f64): void { rect.origin = { x, y }; }`;
  const bodies = await disassemble(await compile(source, { flags: ["-O3"] }));
  expect(bodies).toContainEqual([
    ...["local.get 0", "local.get 1", "f64.store"],
    ...["local.get 0", "local.get 2", "f64.store offset=8"],
  ]);
  expect(bodies).toContainEqual(["local.get 0", "f64.load offset=8"]);
  expect(bodies).toContainEqual(["local.get 0", "local.get 1", "f64.store offset=24"]);
});

test("a build carries probes only when they are asked for", async () => {
  const names = (bytes) =>
    WebAssembly.Module.exports(new WebAssembly.Module(bytes)).map(({ name }) => name);
  const release = await compile(RECT);
  expect(names(release)).toEqual(["originY", "setHeight", "memory"]);
  expect(new WasmFile(release).custom("linmem.probes")).toBeUndefined();
  const both = await compile(RECT, { transforms: ["linmem/transform", "linmem/probes"] });
  expect(names(both)).toContain("linmem_probe_put");
  expect(new WasmFile(both).sections.filter(({ name }) => name === "linmem.layouts")).toHaveLength(
    1,
  );
});

test.each([
  [["--noUnsafe"]],
  [["--sourceMap", "--debug"]],
  [["--runtime", "stub"]],
  [["--bindings", "esm"]],
])("it compiles without a warning under %s", async (flags) => {
  const { bytes, messages } = await tryCompile(RECT, { transforms: ["linmem/probes"], flags });
  expect(messages).toBe("");
  expect((await verify(bytes)).ok).toBe(true);
});

test("two classes with one name are both published", async () => {
  const bytes = await compile(
    {
      "main.ts": `import { Node as Other } from "./other";
        @reprC class Node { other: Other; id: u8; }
        namespace Tree { @reprC export class Node { depth: u16; } }`,
      "other.ts": "@reprC export class Node { id: u64; }",
    },
    { transforms: ["linmem/probes"] },
  );
  const sizes = Object.values(layoutsOf(bytes)).map(({ name, size }) => [name, size]);
  expect(sizes).toEqual([
    ["Node", 16],
    ["Tree.Node", 2],
    ["other/Node", 8],
  ]);
  expect((await verify(bytes)).ok).toBe(true);
});
