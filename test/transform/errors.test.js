import { beforeAll, describe, expect, test } from "vitest";
import { tryCompile } from "../support/assemblyscript.js";

const IMPORTS = `import { CharArray, InlineArray, offsetOf, sizeOf, transmute } from "linmem/assembly";`;

/** Each mistake is on a line of its own, and all are reported by one run. */
function describeMistakes(title, mistakes) {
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
  });
}

describeMistakes("a class that has no C layout is an error at its line", [
  ["@reprC class A { name: string; }", "string is managed"],
  ["@reprC class B { values: Array<i32> | null; }", "is managed"],
  ["@reprC class C { callback: () => void; }", "use FunctionPointer"],
  ["@reprC class D { inner: D; }", 'D contains itself (D > D): write "D | null"'],
  ["@reprC class E { @array(2) all: InlineArray<F>; } @reprC class F { e: E; }", "contains itself"],
  [
    "@unmanaged class Plain { x: i32; } @reprC class G { plain: Plain; }",
    "mark it @reprC to embed it",
  ],
  ["@reprC class H<T> { value: T; }", "cannot be generic"],
  ["@reprC class Base { x: i32; } @reprC class I extends Base { y: i32; }", "cannot extend"],
  ["@unmanaged class J extends Base { y: i32; }", "cannot extend the @reprC class Base"],
  ["@reprC class K { values: InlineArray<u8>; }", "needs its length"],
  ["let count = 3; @reprC class L { @array(count) values: InlineArray<u8>; }", "integer constant"],
  ["@reprC class M { @array(-1) values: InlineArray<u8>; }", "must be a whole number"],
  ["@reprC class N { @array(2) value: u8; }", "more lengths"],
  ["@reprC class O { value: Missing; }", "cannot find the type Missing"],
  ["@reprC({ pakced: true }) class P { x: u8; }", '"pakced" is not one of'],
  ["@reprC({ align: 3 }) class Q { x: u8; }", "power of two"],
  ["@reprC class R { @bits(9) x: u8; }", "has 0 to 8 bits, not 9"],
  ["@reprC class S { @array() rest: InlineArray<u8>; x: u8; }", "must be the last member"],
  ["@unmanaged class T { @bits(3) x: u8; }", "@bits has no effect unless T is marked @reprC"],
  ["@reprC class U { @array() name: CharArray; }", "one fixed length"],
]);

describeMistakes("a call that cannot work is an error at its line", [
  ['@reprC class A { x: u8; } const a = offsetOf<A>("y");', 'A has no field "y": A has x'],
  ['const path = "x"; const b = offsetOf<A>(path);', "a string literal"],
  ["const c = transmute<f32, u64>(1);", "cannot transmute f32 (4 bytes) to u64 (8 bytes)"],
]);

test("without the transform, a class is refused and not laid out wrongly", async () => {
  const source = `${IMPORTS} @reprC class A { x: u8; } export const size = sizeOf<A>();`;
  const { bytes, messages } = await tryCompile(source, { transforms: [] });
  expect(bytes).toBeUndefined();
  expect(messages).toContain("compile with --transform linmem/transform");
});

test("new refuses a class that it could not align", async () => {
  const { messages } = await tryCompile("@reprC({ align: 64 }) class Line { x: u8; } new Line();");
  expect(messages).toContain("Line is aligned to 64, and new aligns to 16");
});
