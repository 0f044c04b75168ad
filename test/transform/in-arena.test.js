import { expect, it } from "vitest";
import { compile, load, tryCompile } from "../support/assemblyscript.js";

const MARKED = "@inArena export function count(n: i32): i32 { return new Array<i32>(n).length; }";

it.each([
  [MARKED, ["--runtime", "minimal"], "@inArena needs the incremental runtime"],
  [MARKED, ["--runtime", "stub"], "@inArena needs the incremental runtime"],
  [
    MARKED,
    ["--runtime", "node_modules/assemblyscript/std/assembly/rt/index-minimal"],
    "@inArena needs the incremental runtime",
  ],
  [MARKED, ["--enable", "threads"], "@inArena does not work with --enable threads"],
  ["@inArena export class A {}", [], "@inArena goes on a function or method that has a body"],
  ["@inArena declare function f(): void;", [], "@inArena goes on a function or method"],
  ["@inArena(4096) export function f(): void {}", [], "@inArena takes no arguments"],
])("refuses %s %j", async (source, flags, message) => {
  const { messages } = await tryCompile(source, { flags });
  expect(messages).toContain(message);
  expect(messages).toContain("in main.ts(1,1)");
  expect(messages.match(/^ERROR/gm)).toHaveLength(1);
});

it("asks for the transform that gives the decorator its effect", async () => {
  const { messages } = await tryCompile(MARKED, { transforms: ["linmem/tracking"] });
  expect(messages).toContain("@inArena needs --transform linmem/transform");
});

it("needs no import, no abort and no exported runtime", async () => {
  const { count } = await load(await compile(MARKED, { flags: ["--use", "abort="] }));
  expect([count(3), count(100_000)]).toEqual([3, 100_000]);
});

it("works in constructors, static methods, overrides and top-level code", async () => {
  const wasm = await load(
    await compile(`
      class Base { name: string; @inArena constructor(n: i32) { this.name = "n" + n.toString(); } size(): i32 { return 0; } }
      class Sized extends Base {
        @inArena size(): i32 { return this.name.split("").length; }
        @inArena static make(n: i32): Base { if (n < 0) return new Base(n); return new Sized(n); }
      }
      const made = Sized.make(123);
      export function run(): i32 { __collect(); return made.size() + new Base(1).name.length * 10; }`),
  );
  expect(wasm.run()).toBe(24);
});

it("adds nothing to a module that does not use it", async () => {
  const source = `export function count(n: i32): i32 { return new Array<i32>(n).length; }`;
  const flags = ["--debug", "--textFile", "main.wat"];
  const code = async (text, transforms) =>
    (await tryCompile(text, { transforms, flags })).files["main.wat"].replace(
      /^ ;; custom.*\n/gm,
      "",
    );
  expect(await code(`// @inArena\n${source}`, ["linmem/transform"])).toBe(await code(source, []));
  expect(await code(`import "linmem/assembly";\n${source}`, ["linmem/transform"])).not.toContain(
    "in-arena",
  );
});

it("keeps on the shadow stack each value that a collection could miss", async () => {
  const source = `
    declare function host(): void;
    class Box { constructor(public value: i32) {} }
    // @ts-ignore
    @global function __finalize(object: usize): void { store<i32>(object, -1); }
    @inArena export function unused(): void {}
    function collected(): i32 { __collect(); return 0; }
    function first(box: Box, other: Box): i32 { __collect(); return box.value; }
    function add(box: Box, n: i32): i32 { return box.value + n; }
    let indirect = collected;

    export function overwritten(): i32 { let box = new Box(1); return first(box, box = new Box(2)); }
    export function laterArgument(): i32 { return add(new Box(1), collected()); }
    export function throughTable(): i32 { const box = new Box(1); indirect(); return box.value; }
    export function throughImport(): i32 { const box = new Box(1); host(); return box.value; }
    export function fromAddress(): i32 { const at = changetype<usize>(new Box(1)); return first(changetype<Box>(at), changetype<Box>(at)); }
    export function roundLoop(): i32 {
      let box: Box | null = null;
      while (true) { __collect(); if (box) return box.value; box = new Box(1); }
    }`;
  const bytes = await compile(source, { flags: ["--exportRuntime"] });
  const wasm = await load(bytes, { main: { host: () => wasm.__collect() } });
  const names = [
    "overwritten",
    "laterArgument",
    "throughTable",
    "throughImport",
    "fromAddress",
    "roundLoop",
  ];
  expect(names.filter((name) => wasm[name]() !== 1)).toEqual([]);
});

it.each([[[]], [["--debug"]]])("names an enum's values, with the flags %j", async (flags) => {
  const source = `
    enum Color { Red, Green }
    enum Size { Small, Large }
    function sizeName(size: Size): string { return Size[size]; }
    @inArena function colorName(color: Color): string {
      if (color == Color.Red) return Color[color];
      return Color[color] + "!";
    }
    export function names(): string { return colorName(0) + colorName(1) + sizeName(1); }`;
  const wasm = await load(await compile(source, { flags }));
  expect(wasm.__getString(wasm.names())).toBe("RedGreen!Large");
});

it("takes structs from a file whose name starts with a digit", async () => {
  const bytes = await compile({
    "main.ts": 'export { sum } from "./3d-list";',
    "3d-list.ts": `
      @reprC class Point { x: i32; }
      @reprC class Link { next: Link | null; at: Point; }
      @inArena export function sum(): i32 {
        const first: Link = { next: { next: null, at: { x: 2 } }, at: { x: 1 } };
        return first.at.x + first.next!.at.x;
      }`,
  });
  expect((await load(bytes)).sum()).toBe(3);
});
