// What changes a type's size or alignment from outside it, and the flags that change how clang
// describes types.

import { join } from "node:path";
import { array, chars, readLayouts, struct, verify } from "linmem";
import { readHeader } from "linmem/header";
import { describe, expect, test } from "vitest";
import { compileC } from "../support/clang.js";
import { scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { writeDwarf } from "./write-dwarf.js";

const fromHeader = (source, options) =>
  readHeader(join(scratchDirectory({ "types.h": source }), "types.h"), options);
const fromModule = (source, ...flags) =>
  readLayouts(compileC(source, ["-fno-eliminate-unused-debug-types", ...flags]));
const measure = ({ size, align }) => [size, align];

const ATOMICS = `
  struct T { char a[3]; };
  struct A { _Atomic struct T t[4]; } a;
  struct One { char c; _Atomic struct T t; char after; };
  struct Unnamed { _Atomic struct { short s[3]; } t[2]; };
  typedef _Atomic struct T Shared;`;

const TYPEDEFS = `
  typedef struct { int x, y; } Base;
  typedef Base Wide __attribute__((aligned(16)));
  typedef Wide Again;
  typedef Wide Loose __attribute__((aligned(1)));
  typedef struct { int x; } Unnamed __attribute__((aligned(16)));
  typedef struct Same { int x; } Same __attribute__((aligned(32)));
  enum Mode { OFF };
  typedef enum Mode WideMode __attribute__((aligned(16)));
  enum __attribute__((aligned(8))) Own { ON };
  struct Holder { Base *plain; Wide *wide; Wide value; char after; } holder;`;

describe.skipIf(!tool("clang"))("clang's", () => {
  describe.each([
    ["header", fromHeader],
    ["DWARF 5", (source) => fromModule(source, "-gdwarf-5")],
  ])("%s", (_, read) => {
    test("pads an atomic struct to a power of two", async () => {
      const types = await read(ATOMICS);
      expect(types.A.offsetOf("t[1].a")).toBe(4);
      expect(["t", "after"].map(types.One.offsetOf)).toEqual([4, 8]);
      expect(types.Unnamed.offsetOf("t[1].s[1]")).toBe(10);
      expect([types.T, types.Shared, types.A].map(measure)).toEqual([
        [3, 1],
        [4, 4],
        [16, 4],
      ]);
      const unpadded = struct("A", { t: array(struct("T", { a: chars(3) }), 4) }, { align: 16 });
      const report = await verify(types, { definitions: [unpadded] });
      expect(report.types[0].mismatches[0].message).toBe(
        "A.t[0] takes 3 bytes in the definition, and 4 in the module",
      );
    });

    test("gives a typedef its own alignment, and keeps its size", async () => {
      const types = await read(TYPEDEFS);
      const expected = {
        Base: [8, 4],
        Wide: [8, 16],
        Again: [8, 16],
        Loose: [8, 1],
        Unnamed: [4, 16],
        Same: [4, 32],
        Mode: [4, 4],
        WideMode: [4, 16],
        Own: [4, 8],
        Holder: [32, 16],
      };
      expect(Object.keys(expected).map((name) => measure(types[name]))).toEqual(
        Object.values(expected),
      );
      const [plain, wide] = types.Holder.fields.map(({ type }) => type.target);
      expect([plain.align, wide.align, types.Holder.offsetOf("after")]).toEqual([4, 16, 24]);
    });
  });

  test("DWARF 4 leaves _Atomic out, so an array that may be padded is bytes", async () => {
    const source = `${ATOMICS} struct Plain { struct T t[2]; int after; };`;
    const { A, One, Plain } = await fromModule(source, "-gdwarf-4");
    expect(A.fields[0].type).toMatchObject({
      kind: "opaque",
      size: 16,
      reason: expect.stringContaining("-gdwarf-5"),
    });
    expect(["t.a", "after"].map(One.offsetOf)).toEqual([4, 8]);
    expect(Plain.offsetOf("t[1]")).toBe(3);
  });

  const NESTED = `
    namespace geo { struct Outer { struct Inner { short s; } inner; double d; }; enum class E { A }; }
    struct Inner { geo::Outer outer; geo::E e; Inner *next; } value;`;

  test.each([4, 5])("type units of DWARF %i are read", async (version) => {
    const flags = [`-gdwarf-${version}`, "-x", "c++"];
    const plain = await fromModule(NESTED, ...flags);
    const types = await fromModule(NESTED, "-fdebug-types-section", ...flags);
    expect(types["geo::Outer::Inner"].size).toBe(2);
    expect(types.Inner.offsetOf("outer.d")).toBe(8);
    expect({ ...types }).toEqual({ ...plain });
  });

  test.each([4, 5])("split DWARF %i is refused as such", async (version) => {
    await expect(
      fromModule(
        "struct A { int x; } a;",
        `-gdwarf-${version}`,
        "-gsplit-dwarf",
        "-nostdlib",
        "-c",
      ),
    ).rejects.toThrow("build it without -gsplit-dwarf");
  });

  test("headers are found where a toolchain keeps them only under wasm32-wasip1", async () => {
    const sysroot = scratchDirectory({ "include/wasm32-wasip1/only.h": "typedef char byte;" });
    const source = "#include <only.h>\nstruct A { byte b; };";
    const { A } = await fromHeader(source, { flags: [`--sysroot=${sysroot}`] });
    expect(A.size).toBe(1);
    await expect(fromHeader(source)).rejects.toThrow("'only.h' file not found");
  });
});

test("a template alias, as -gtemplate-alias writes it, stands for its type", async () => {
  const { Holder, Id } = await readLayouts(
    writeDwarf([
      { tag: "base", name: "int", size: 4, encoding: 5 },
      { tag: "templateAlias", name: "Same", type: 0 },
      { tag: "templateAlias", name: "Id", type: 3 },
      {
        tag: "struct",
        name: "Holder",
        size: 4,
        children: [{ tag: "member", name: "value", type: 1, offset: 0 }],
      },
    ]),
  );
  expect(Holder.fields[0].type.name).toBe("i32");
  expect(Id).toBe(Holder);
});
