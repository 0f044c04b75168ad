import { join } from "node:path";
import { Point2D, Rect, u32 } from "linmem";
import * as codegen from "linmem/codegen";
import { expect, test } from "vitest";
import { compile } from "../support/assemblyscript.js";
import { linmem } from "../support/cli.js";
import { failureOf } from "../support/failure.js";
import { scratchDirectory } from "../support/scratch.js";

const { emit } = codegen;

test("the entry exports only emit", () => {
  expect(Object.keys(codegen)).toEqual(["emit"]);
});

test("an object's other values are passed over, and an alias is emitted once", () => {
  expect(emit("c", { Rect, Box: Rect, Point2D, u32, version: 1 })).toBe(emit("c", [Rect]));
});

test.each([
  ["rust", [Rect], "INVALID_VALUE", 'must be "ts", "c" or "as", not "rust"'],
  ["toString", [Rect], "INVALID_VALUE", 'not "toString"'],
  ["c", [], "INVALID_LAYOUT", "no struct, union or enum"],
  ["c", undefined, "INVALID_LAYOUT", "no struct, union or enum"],
  ["c", [Rect, undefined], "INVALID_LAYOUT", "types[1] must be a layout"],
  ["c", [u32], "INVALID_LAYOUT", "types[0] is u32, not a struct"],
])("bad arguments are refused: case %#", (language, types, code, text) => {
  const error = failureOf(() => emit(language, types));
  expect(error).toMatchObject({ code, message: expect.stringContaining(text) });
});

test("layout --emit prints the named types of a module, and those that they need", async () => {
  const bytes = await compile(`
    @reprC class Point2D { x: f64; y: f64; }
    @reprC class Rect { origin: Point2D; width: f64; height: f64; }
    @reprC class Other { x: u8; }`);
  const path = join(scratchDirectory({ "main.wasm": bytes }), "main.wasm");
  for (const language of ["ts", "c", "as"]) {
    const result = linmem(["layout", path, "Rect", "--emit", language]);
    expect(result).toMatchObject({ status: 0, stdout: emit(language, [Rect]), stderr: "" });
  }
});
