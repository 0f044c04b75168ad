import { beforeAll, describe, expect, test } from "vitest";
import { load, tryCompile } from "../support/assemblyscript.js";

const IMPORTS = `import { Arena, Cell, CharArray, InlineArray, Tracker, allocStatic, bytesOf, offsetOf, sizeOf, transmute } from "linmem/assembly";`;

/** Each mistake is on a line of its own, and all are reported by one run. */
function describeMistakes(title, mistakes, { isOneEach = true } = {}) {
  describe(title, () => {
    let reports;
    beforeAll(async () => {
      const { bytes, messages } = await tryCompile(
        [IMPORTS, ...mistakes.map(([source]) => source)].join("\n"),
      );
      expect(bytes).toBeUndefined();
      reports = messages.split(/^(?=ERROR)/m);
    });
    test.each(mistakes.map((mistake, index) => [...mistake, index + 2]))(
      "%s",
      (_, message, line) => {
        expect(reports.find((report) => report.includes(`main.ts(${line},`))).toContain(message);
      },
    );
    test("nothing is reported inside linmem", () => {
      expect(reports.filter((report) => report.includes("~lib/"))).toEqual([]);
    });
    if (isOneEach) test("each is one error", () => expect(reports).toHaveLength(mistakes.length));
  });
}

describeMistakes(
  "a class that has no C layout is an error at its line",
  [
    ["@reprC class A { name: string; }", "string is managed"],
    ["@reprC class B { values: Array<i32> | null; }", "is managed"],
    ["@reprC class C { callback: () => void; }", "use FunctionPointer"],
    ["@reprC class D { inner: D; }", 'D contains itself (D > D): write "D | null"'],
    [
      "@reprC class E { @array(2) all: InlineArray<F>; } @reprC class F { e: E; }",
      "contains itself",
    ],
    [
      "@unmanaged class Plain { x: i32; } @reprC class G { plain: Plain; }",
      "mark it @reprC to embed it",
    ],
    ["@reprC(true) class Option1 { x: u8; }", "@reprC takes one object"],
    ["@reprC({ packed: 1 }) class Option2 { x: u8; }", "expected true or false"],
    ["@reprC class Width { @bits(1, 2) x: u8; }", "@bits takes one argument"],
    ["@reprC class Base1 { @enumBase(u8) x: u32; }", "@enumBase is for fields of an enum type"],
    ["enum Way { Up } @reprC class Base2 { @enumBase(f32) x: Way; }", "takes an integer type"],
    ["@reprC class H<T> { value: T; }", "cannot be generic"],
    ["@reprC class Base { x: i32; } @reprC class I extends Base { y: i32; }", "cannot extend"],
    ["@unmanaged class J extends Base { y: i32; }", "cannot extend the @reprC class Base"],
    ["@reprC class K { values: InlineArray<u8>; }", "needs its length"],
    [
      "let count = 3; @reprC class L { @array(count) values: InlineArray<u8>; }",
      "integer constant",
    ],
    ["@reprC class M { @array(-1) values: InlineArray<u8>; }", "must be a whole number"],
    ["@reprC class N { @array(2) value: u8; }", "more lengths"],
    ["@reprC class O { value: Missing; }", "cannot find the type Missing"],
    ["@reprC({ pakced: true }) class P { x: u8; }", '"pakced" is not one of'],
    ["@reprC({ align: 3 }) class Q { x: u8; }", "power of two"],
    ["@reprC class R { @bits(9) x: u8; }", "has 0 to 8 bits, not 9"],
    ["@reprC class S { @array() rest: InlineArray<u8>; x: u8; }", "must be the last member"],
    ["@unmanaged class T { @bits(3) x: u8; }", "@bits has no effect unless T is marked @reprC"],
    ["@reprC class U { @array() name: CharArray; }", "one fixed length"],
    ["@json @reprC class V { x: u8; }", "V cannot be both @json and @reprC"],
  ],
  { isOneEach: false },
);

describeMistakes("a call that cannot work is an error at its line", [
  ['@reprC class A { x: u8; } const a = offsetOf<A>("y");', 'A has no field "y": A has x'],
  ['const path = "x"; const b = offsetOf<A>(path);', "a string literal"],
  ["const c = transmute<f32, u64>(1);", "cannot transmute f32 (4 bytes) to u64 (8 bytes)"],
]);

describeMistakes("a type that the library refuses is an error at the line that gave it", [
  ["class M { x: i32; } const arena = new Arena(64); arena.alloc<M>();", "has no C layout"],
  ["export function f(): i32 { return arena.alloc<M>().x; }", "has no C layout"],
  ["const a = arena.allocSlice<string>(1);", "has no C layout"],
  ["@unmanaged class U { x: i32; } const b = arena.tryAlloc<U>();", "has no C layout"],
  ["const c = arena.alloc<i32>();", "For numbers, use allocSlice or Cell"],
  ["const d = new Cell<M>(new M());", "has no C layout"],
  ["const e = allocStatic<M>();", "has no C layout"],
  ["const g = sizeOf<M>();", "has no C layout"],
  ["const h = bytesOf<i32>(1);", "bytesOf takes a @reprC class"],
  ["const i = changetype<InlineArray<u8>>(8).length;", "a flexible array has no length"],
  ["Tracker.resetPeak();", 'add "linmem/tracking"'],
  ["@reprC({ align: 64 }) class L { x: u8; } new L();", "L is aligned to 64, and new aligns to 16"],
]);

describe("without linmem/transform", () => {
  const FLAG = "--transform linmem/transform";
  const USERS = "@reprC class A { x: u8; } export function x(a: A): u8 { return a.x; }";
  const SHAPE = `import { Rect } from "linmem/assembly";
    export function width(rect: Rect): f64 { return rect.width; }`;

  test.each([
    ["the size of a class", `${IMPORTS} ${USERS} export const size = sizeOf<A>();`, []],
    ["a function on the shapes", `export { rect_area } from "linmem/assembly";`, []],
    ["a class, under linmem/tracking", USERS, ["linmem/tracking"]],
    ["a shape, under linmem/tracking", SHAPE, ["linmem/tracking"]],
  ])("%s is an error that names the flag", async (_, source, transforms) => {
    const { bytes, messages } = await tryCompile(source, { transforms });
    expect(bytes).toBeUndefined();
    expect(messages.match(/^ERROR.*/m)[0]).toContain(FLAG);
  });

  test.each([
    [
      `import { Arena, CString } from "linmem/assembly";
      export function run(): usize { return new Arena(64).allocBytes(8) && CString.from("abc").length; }`,
    ],
    [
      `import { malloc } from "linmem/assembly/exports"; export function run(): usize { return malloc(8) && 3; }`,
    ],
  ])(
    "a program that needs no layout works, with one warning that names the flag",
    async (source) => {
      const { bytes, messages } = await tryCompile(source, { transforms: [] });
      expect(messages.match(/^[A-Z]+ .*/gm)).toEqual([expect.stringContaining(FLAG)]);
      expect((await load(bytes)).run()).toBe(3);
    },
  );
});
