// Bindings from what a built module says of itself, and from a C++ header.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { addressOf, deref } from "linmem";
import { describe, expect, test } from "vitest";
import { compile } from "../support/assemblyscript.js";
import { compileC } from "../support/clang.js";
import { runCompilerSync } from "../support/compiler.js";
import { compileRust } from "../support/rustc.js";
import { ROOT } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { CALLBACK_FLAGS, importBindings, project, typeErrors, writeBindings } from "./project.js";

async function connected(bytes, imports, usage = "") {
  const cwd = project({ "lib.wasm": bytes, "usage.ts": usage });
  const text = writeBindings(cwd, ["lib.wasm"]);
  const lib = await importBindings(cwd);
  return { cwd, text, lib, ...lib.connect(await WebAssembly.instantiate(bytes, imports)) };
}

test.skipIf(!tool("clang"))("a C module with debug information", async () => {
  const folder = join(ROOT, "test/bindings");
  const source = readFileSync(join(folder, "shapes.c"), "utf8");
  const { lib, text, functions, variables } = await connected(
    compileC(source, ["-g", "-I", folder, ...CALLBACK_FLAGS]),
  );
  expect(text).toContain("divide(a: number, b: number, rest: linmem.Pointer<typeof i32>): number;");
  expect(functions.each_point(4, (point) => Number(point.y === 4), null)).toBe(3);
  expect([functions.big().d, variables.counter.get(), lib.GREEN]).toEqual([4n, 7, 1]);
  expect(lib.Visit.signature.parameters[0].target).toBe(lib.Point);
});

test.skipIf(!tool("rustc"))("a Rust module with debug information", async () => {
  const source = `
    use std::os::raw::c_char;
    #[repr(C)] pub struct Link { value: i32, next: Option<Box<Link>> }
    #[no_mangle] pub extern "C" fn chain(length: i32) -> Option<Box<Link>> {
      (length > 0).then(|| Box::new(Link { value: length, next: chain(length - 1) }))
    }
    #[no_mangle] pub extern "C" fn each(head: &Link, visit: Option<extern "C" fn(&Link, *const c_char)>) {
      if let Some(visit) = visit { visit(head, b"link\\0".as_ptr().cast()) }
      if let Some(next) = &head.next { each(next, visit) }
    }`;
  const table = ["--export-table", "--growable-table"].map((flag) => `-Clink-arg=${flag}`);
  const { cwd, functions } = await connected(compileRust(source, table));
  const [head, seen] = [functions.chain(2), []];
  functions.each(head, (link, label) => seen.push(`${label} ${link.value}`));
  functions.each(head, null);
  expect([seen, deref(head, "next").value]).toEqual([["link 2", "link 1"], 1]);
  expect(typeErrors(cwd, ["lib.ts"])).toEqual([]);
});

test("an AssemblyScript module, whose @reprC values are views", async () => {
  const source = `
    export * from "linmem/assembly/exports";
    @reprC class Point { x: f64; y: f64; }
    /** A new point. */
    export function make(x: f64, y: f64 = 9): Point {
      const point = new Point();
      point.x = x;
      point.y = y;
      return point;
    }
    export function stretch(point: Point, by: f64): void { point.x *= by; }
    export function orNull(point: Point | null): Point | null { return point; }
    export function greet(name: string): string { return name; }`;
  const usage = `
    import { connect } from "./lib.js";
    const { functions } = connect({});
    export const x: number = functions.make(1, 2).x;
    functions.orNull(null);
    // @ts-expect-error
    functions.stretch(null, 2);`;
  const bytes = await compile({ "main.ts": source }, { transforms: ["linmem/transform"] });
  const { cwd, text, functions } = await connected(bytes, { env: { abort() {} } }, usage);
  const [point, plain] = [functions.make(1, 2), { x: 5, y: 0 }];
  functions.stretch(point, 3);
  functions.stretch(plain, 2);
  expect([point.x, point.y, plain.x]).toEqual([3, 2, 10]);
  expect([addressOf(functions.orNull(point)), functions.orNull(null)]).toEqual([
    addressOf(point),
    null,
  ]);
  expect(text).toMatch(/\/\/ - greet: .*--bindings/);
  expect(typeErrors(cwd, ["usage.ts"])).toEqual([]);
});

describe.skipIf(!tool("clang"))("a header", () => {
  test('in C++ gives its extern "C" part', async () => {
    const cwd = project({
      "api.hpp": `namespace geo { struct Size { int w, h; }; }
        class Engine;
        int area(double side);
        extern "C" { int area(const geo::Size &size); Engine *no_engine(); }`,
      "api.cpp": `#include "api.hpp"
        int area(const geo::Size &size) { return size.w * size.h; }
        Engine *no_engine() { return nullptr; }`,
    });
    const linking = [
      "-nostartfiles",
      "-fvisibility=default",
      "-Wl,--no-entry,--export-dynamic,--export=malloc,--export=free",
    ];
    const command = ["--target=wasm32-wasi", ...linking, "api.cpp", "-o", "api.wasm"];
    runCompilerSync("clang", command, { cwd });
    writeBindings(cwd, ["api.hpp"]);
    const module = await WebAssembly.instantiate(readFileSync(join(cwd, "api.wasm")));
    const { functions } = (await importBindings(cwd)).connect(module);
    expect([functions.area({ w: 2, h: 3 }), functions.no_engine()]).toEqual([6, null]);
  });
});
