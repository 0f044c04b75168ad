import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { u32, u8, taggedUnion } from "linmem";
import { layoutLines } from "../../dist/cli/layout-table.js";
import { renderLines } from "../../dist/lines.js";
import { linmem } from "../support/cli.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";

const MODULE = join(ROOT, "test/binary/recorded/dwarf5.wasm");
const LOOSE = "#include <stdint.h>\nstruct Loose { uint8_t a; double b; uint8_t c; };\n";

let cwd;
beforeAll(() => {
  cwd = scratchDirectory({
    "loose.h": LOOSE,
    "a dir; $(x) #1/my types.h": `\uFEFF${LOOSE}`.replaceAll("\n", "\r\n"),
    "sized.h":
      '#include <stdio.h>\n#include <sys/stat.h>\n#include "inner.h"\nstruct Sized { struct Inner inner[COUNT]; void *p; };',
    "inc/inner.h": "struct Inner { int x; };",
    "wide.h": "struct Wide { char c; void *p; long n; };",
    "packed.h":
      "struct __attribute__((packed)) Quiet { int a; int b; };\n#define Quiet 1\n#pragma pack(2)",
    "broken.h": "struct Broken { unknown_t x; };",
    "pair.hpp": "namespace a { struct __attribute__((packed)) Pair { int x, y; }; }",
    "threaded.h": "#include <emscripten/threading.h>",
    "none.h": "int f(void);",
    "utf16.h": Buffer.from(`\uFEFF${LOOSE}`, "utf16le"),
    "bare.wasm": readFileSync(MODULE).subarray(0, 8),
    "right.ts":
      'import { f64, struct, u8 } from "linmem"; export const Loose = struct("Loose", { a: u8, b: f64, c: u8 });',
    "drifted.ts":
      'import { f64, struct, u8 } from "linmem"; export const Loose = struct("Loose", { a: u8, c: u8, b: f64 });',
    emcc: `#!/bin/sh\ncase "$*" in *--target*) exit 1;; esac\nexec "${tool("clang")}" --target=wasm32-wasi "$@"`,
  });
  chmodSync(join(cwd, "emcc"), 0o755);
});

const typesOf = (...args) =>
  JSON.parse(linmem(["layout", "--json", ...args], { cwd }).stdout).types;

test("a module's type is shown with bit positions and an inferred alignment", () => {
  expect(linmem(["layout", MODULE, "struct Wire"]).stdout).toMatchInlineSnapshot(`
    "struct Wire  10 bytes, align 2 (inferred)
      offset     size  field     type
         0:0   3 bits  kind      u8
         0:3   8 bits  length    u8
         1:3  30 bits  id        u32
         5:1   7 bits  (hole)
           6        4  checksum  u32
      7 bits unused.
    "
  `);
});

test("--json lists each type once, with its fields", () => {
  const types = typesOf(MODULE);
  expect(types.map(({ name }) => name).sort()).toEqual(["Line", "Mode", "Vec", "Wire", "node"]);
  expect(types.find(({ name }) => name === "Vec")).toMatchObject({
    kind: "struct",
    size: 8,
    align: 4,
    fields: [
      { name: "x", offset: 0, size: 4 },
      { name: "y", offset: 4, size: 4 },
    ],
  });
});

describe.skipIf(!tool("clang"))("a header", () => {
  test("is shown with holes, tail padding and a smaller order", () => {
    expect(linmem(["layout", "loose.h"], { cwd }).stdout).toMatchInlineSnapshot(`
      "Target: wasm32-wasi

      struct Loose  24 bytes, align 8
        offset  size  field           type
             0     1  a               u8
             1     7  (hole)
             8     8  b               f64
            16     1  c               u8
            17     7  (tail padding)
        14 bytes unused. It would take 16 bytes in the order b, a, c.
      "
    `);
    expect(typesOf("loose.h")[0].smaller).toEqual({ size: 16, order: ["b", "a", "c"] });
  });

  test("may have a byte-order mark, CRLF, and spaces or shell syntax in its path", () => {
    expect(typesOf("a dir; $(x) #1/my types.h")).toEqual(typesOf("loose.h"));
  });

  test("takes -I and -D, and lists its own includes but not the system's", () => {
    const types = typesOf("sized.h", "-I", "inc", "-DCOUNT=3");
    expect(types.map(({ name, size }) => [name, size]).sort()).toEqual([
      ["Inner", 4],
      ["Sized", 16],
    ]);
  });

  test("gives an alignment that DWARF alone could not", () => {
    const [quiet] = typesOf("packed.h");
    expect([quiet.size, quiet.align, quiet.alignInferred]).toEqual([8, 1, undefined]);
  });

  test("can be laid out for wasm64", () => {
    expect(typesOf("wide.h", "--cc-flag=--target=wasm64")[0]).toMatchObject({ size: 24, align: 8 });
  });

  test("names its target in JSON and in emitted code", () => {
    const run = (...args) => linmem(["layout", "wide.h", ...args], { cwd }).stdout;
    expect(JSON.parse(run("--json", "--cc-flag=--target=wasm64-wasi")).target).toBe("wasm64-wasi");
    expect(run("--emit", "c")).toMatch(/^\/\/ Target: wasm32-wasi\n/);
  });

  test("may be one of several, in C or C++, before the names of types", () => {
    const types = typesOf("wide.h", "pair.hpp", "Pair", "Wide");
    expect(types.map(({ name, size, align }) => [name, size, align])).toEqual([
      ["Pair", 8, 1],
      ["Wide", 12, 4],
    ]);
  });

  test("can be read by emcc, which chooses its own target", () => {
    expect(typesOf("loose.h", "--cc", "./emcc")[0].size).toBe(24);
  });

  test("is what verify holds definitions to", () => {
    expect(linmem(["verify", "loose.h", "--types", "right.ts"], { cwd }).status).toBe(0);
    const { status, stdout } = linmem(["verify", "loose.h", "--types", "drifted.ts"], { cwd });
    expect(status).toBe(1);
    expect(stdout).toContain("Loose.c is at offset 1 in the definition, and 16 in the module");
  });

  test.each([
    ["layout broken.h", "broken.h:1:17: error: unknown type name 'unknown_t'"],
    ["layout sized.h", "'inner.h' file not found; name the directory that has inner.h with -I"],
    ["layout threaded.h", "try --cc emcc"],
    [
      "layout none.h",
      "no struct, union or enum; for functions, handles and macros, use linmem bindings",
    ],
    ["verify loose.h", "give your definitions (--types)"],
  ])("linmem %s gets one line and status 2", expectRefusal);
});

test.each([
  ["layout", "takes a module or a header"],
  ["layout missing.h", "missing.h: no such file"],
  ["layout utf16.h", "save it as UTF-8"],
  ["layout loose.h --cc no-such-clang", "no-such-clang was not found"],
  ["layout bare.wasm", "build it with -g"],
  ["layout bare.wasm loose.h", "one module or some headers"],
  ["layout bare.wasm -DX", "is for a .h file"],
  ["layout MODULE wire", "has no type wire; it has Wire"],
  ["layout MODULE --emit rust", 'takes ts, c or as, not "rust"'],
])("linmem %s gets one line and status 2", expectRefusal);

function expectRefusal(line, message) {
  const { status, stdout, stderr } = linmem(
    line.split(" ").map((word) => (word === "MODULE" ? MODULE : word)),
    { cwd },
  );
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^linmem: .*\n$/);
  expect(stderr).toContain(message);
}

test("a tagged union is shown variant by variant, each with its tag", () => {
  const Shape = taggedUnion("Shape", { Dot: {}, Disc: { radius: u32 } }, { repr: u8 });
  expect(renderLines(layoutLines(Shape))).toMatchInlineSnapshot(`
    "tagged union Shape  8 bytes, align 4
      Dot  tag = 0
      offset  size  field           type
           0     1  tag             u8
           1     7  (tail padding)
      Disc  tag = 1
      offset  size  field   type
           0     1  tag     u8
           1     3  (hole)
           4     4  radius  u32
    "
  `);
});
