// One small case for each C feature. test/differential holds their combinations against clang.

import { readFileSync } from "node:fs";
import { verify } from "linmem";
import { beforeAll, describe, expect, test } from "vitest";
import { compile, load } from "../support/assemblyscript.js";

const source = readFileSync(new URL("fixtures/assembly/c-features.ts", import.meta.url), "utf8");

describe.each(["--debug", "-O3"])("compiled with %s", (flag) => {
  let bytes, exports;
  beforeAll(async () => {
    bytes = await compile(source, {
      transforms: ["linmem/probes"],
      flags: [flag, "--exportRuntime"],
    });
    exports = await load(bytes);
  });

  test.each([
    ["the fields of a union share their bytes", "union", [4, 0x3f80_0005]],
    ["the fields of an anonymous member are its parent's too", "anonymousMember", [4, 7, 7]],
    ["a signed bit-field keeps its low bits and extends its sign", "signedBitField", [1, -3, 9]],
    [
      "a packed 64-bit bit-field spans nine bytes and spares its neighbours",
      "packedWideBitField",
      [9, -2, -2, 0],
    ],
    [
      "unnamed and zero-width bit-fields pad, and do not align the struct",
      "unnamedBitFields",
      [0x10, 4, 5],
    ],
    ["a packed struct has no padding", "packed", [1, 9, 1]],
    ["pack(n) caps the alignment of each field", "pack", [2, 10, 2]],
    ["a field and a class can be over-aligned, also in an arena", "overAlignment", [32, 64, 0]],
    ["an enum is stored as its base type", "enumWithBase", [4, -1, 100]],
    ["a multi-dimensional array lies row by row", "multiDimensionalArray", [2, 3, 9]],
    ["a flexible array follows the struct, and can be passed on", "flexibleArray", [4, 9, 9]],
    ["a typed pointer is indexed by its element", "typedPointer", [1, -2]],
    ["a list of self-referential structs can be walked", "linkedList", [3, 2, 1]],
    ["a C-string pointer reads its text", "stringPointer", [6, 0x68]],
    ["a function pointer can be called", "functionPointer", [-5]],
  ])("%s", (_, name, expected) => {
    expect(exports.__getArray(exports[name]())).toEqual(expected);
  });

  test("every class passes verify", async () => {
    const report = await verify(bytes);
    expect(report.types.flatMap((type) => type.mismatches)).toEqual([]);
    expect(report.ok).toBe(true);
  });
});
