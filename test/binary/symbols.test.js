import { TraceMap, encodedMappings } from "@jridgewell/trace-mapping";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readImports } from "../../dist/binary/imports.js";
import { readNames } from "../../dist/binary/names.js";
import { WasmFile } from "../../dist/binary/sections.js";
import { Symbols, sourceMapUrl } from "../../dist/binary/symbols.js";
import { tryCompile } from "../support/assemblyscript.js";
import { compileC as clang } from "../support/clang.js";
import { compileRust } from "../support/rustc.js";
import { assemble } from "../support/small-heap.js";
import { tool } from "../support/tools.js";
import { moduleOfSections, uleb } from "../support/wasm-bytes.js";

/** Each program stores this number once. The store is the instruction that follows it. */
const MARKER = Buffer.from([0x41, ...uleb(0x1234567)]);

/** The function and offset of the marked store. */
function markedStore(bytes) {
  const file = new WasmFile(bytes);
  const offset = Buffer.from(bytes).indexOf(MARKER, file.section("code").start) + MARKER.length;
  const ends = file.items("code", (reader) => reader.part(reader.uleb()).end);
  const imported = readImports(file).filter(({ kind }) => kind === "function").length;
  return [imported + ends.findIndex((end) => offset < end), offset];
}

function framesOf(bytes, sourceMap, place = markedStore(bytes)) {
  return new Symbols(new WasmFile(bytes), sourceMap)
    .framesAt(...place)
    .map(({ function: name, file, line }) => `${name} ${file?.split("/").pop()}:${line}`);
}

/** The driver runs any wasm-opt on PATH after linking, unless it does not see the level. */
function compileC(source, flags) {
  return clang(
    source,
    flags.flatMap((flag) => (flag === "-O2" ? ["-Xclang", flag] : flag)),
  );
}

function withoutNameSection(bytes) {
  const { start, end } = new WasmFile(bytes).sections.find(({ name }) => name === "name");
  return Buffer.concat([bytes.subarray(0, start), bytes.subarray(end)]);
}

const C = `
__attribute__((visibility("hidden"))) int dropped(int *p) { return p[1] * p[2] + p[3] / p[4]; }
static inline __attribute__((always_inline)) void inner(volatile int *p) {
  *p = 0x1234567;
}
static inline __attribute__((always_inline)) void middle(int *p) { inner(p + 1); }
void outer(int *p) {
  if (*p) middle(p);
}`;

describe.skipIf(!tool("clang"))("C and C++", () => {
  test.each(["-O0 -gdwarf-4", "-O2 -gdwarf-4", "-O0 -gdwarf-5", "-O2 -gdwarf-5"])(
    "inlined calls have their own lines with %s",
    (flags) => {
      const frames = framesOf(compileC(C, flags.split(" ")));
      expect(frames).toEqual(["inner main.c:4", "middle main.c:6", "outer main.c:8"]);
    },
  );

  test("C++ names are demangled, whether or not the linker did that", () => {
    for (const flags of [[], ["-Wl,--no-demangle"]]) {
      const frames = framesOf(compileC(C, ["-g", "-O2", "-xc++", ...flags]));
      expect(frames).toEqual([
        "inner(int volatile*) main.c:4",
        "middle(int*) main.c:6",
        "outer(int*) main.c:8",
      ]);
    }
  });

  test("a stripped function goes by its export", () => {
    const bytes = compileC(C, ["-O2", "-Wl,--strip-all,--export=__wasm_call_ctors"]);
    const symbols = new Symbols(new WasmFile(bytes));
    expect(symbols.framesAt(...markedStore(bytes))).toStrictEqual([{ function: "outer" }]);
    expect(symbols.framesAt(9999, 0)).toStrictEqual([{}]);
  });

  test.each([
    ["-gdwarf-4", "unseen"],
    ["-gdwarf-5", "unseen"],
    ["-g -xc++", "unseen(int*)"],
  ])("with no name section, %s names a function that is not exported", (flags, expected) => {
    const source = `
      static inline __attribute__((always_inline)) int first(volatile int *p) { return *p; }
      static __attribute__((noinline)) int unseen(int *p) { return first(p) + 1; }
      int outer(int *p) { return unseen(p) * 2; }`;
    const bytes = compileC(source, ["-O2", ...flags.split(" ")]);
    const names = [...readNames(new WasmFile(bytes)).functions];
    const [index] = names.find(([, name]) => name.includes("unseen"));
    expect(new Symbols(new WasmFile(withoutNameSection(bytes))).functionName(index)).toBe(expected);
  });

  test("DWARF that is of other code, as wasm-opt may leave it, names no function or line", () => {
    const flags = ["-g", "-O2", "-Wl,--export=__wasm_call_ctors"];
    const before = compileC(
      `int gone(volatile int *p) { return ${"*p + ".repeat(40)}1; }${C}`,
      flags,
    );
    const after = compileC(C, flags);
    const isDwarf = ({ name }) => name.startsWith(".debug");
    const sectionsOf = (bytes, isWanted) =>
      new WasmFile(bytes).sections
        .filter(isWanted)
        .map(({ start, end }) => bytes.subarray(start, end));
    const stale = Buffer.concat([
      after.subarray(0, 8),
      ...sectionsOf(after, (section) => !isDwarf(section) && section.name !== "name"),
      ...sectionsOf(before, isDwarf),
    ]);
    const [index] = markedStore(stale);
    expect(new Symbols(new WasmFile(stale)).functionName(index)).toBe("outer");
    expect(framesOf(stale)).toEqual(["outer undefined:undefined"]);
  });

  test.each(["-gdwarf-4", "-gdwarf-5"])("damage to %s leaves the function's name", (flag) => {
    const bytes = compileC(C, ["-O2", flag]);
    const place = markedStore(bytes);
    const sections = new WasmFile(bytes).sections.filter(({ name }) => name.startsWith(".debug"));
    // The program's own unit comes first in each section.
    const change = fc.tuple(fc.constantFrom(...sections), fc.nat(250), fc.nat(255));
    const outcomes = new Set();
    fc.assert(
      fc.property(fc.array(change, { minLength: 1, maxLength: 4 }), (changes) => {
        const damaged = Uint8Array.from(bytes);
        for (const [{ contentStart, end }, at, value] of changes)
          damaged[contentStart + (at % (end - contentStart))] = value;
        const frames = framesOf(damaged, undefined, place);
        expect(frames.at(-1)).toMatch(/^outer /);
        outcomes.add(frames.at(-1));
      }),
      { numRuns: 500 },
    );
    expect(outcomes).toContain("outer undefined:undefined");
  });
});

test.skipIf(!tool("rustc")).each(["legacy", "v0"])(
  "Rust has paths and lines with %s mangling",
  (mangling) => {
    const source = `
    mod cells {
      #[inline(always)] pub unsafe fn mark(p: *mut u32) { *p = 0x1234567; }
    }
    #[no_mangle] pub unsafe extern "C" fn outer(p: *mut u32) { cells::mark(p); }`;
    const flags = mangling === "v0" ? ["-O", "-Csymbol-mangling-version=v0"] : ["-O"];
    expect(framesOf(compileRust(source, flags))).toEqual([
      "main::cells::mark main.rs:3",
      "outer main.rs:5",
    ]);
  },
);

describe("a source map", async () => {
  const { bytes, files } = await tryCompile(
    "export function outer(p: usize): void {\n  store<u8>(p, 1);\n  store<u32>(p, 0x1234567);\n}",
    { transforms: [], flags: ["--debug", "--sourceMap"] },
  );
  const map = files["main.wasm.map"];

  test("gives the file, line and column", () => {
    expect(sourceMapUrl(new WasmFile(bytes))).toBe("./main.wasm.map");
    expect(new Symbols(new WasmFile(bytes), map).framesAt(...markedStore(bytes))).toEqual([
      { function: "main/outer", file: "main.ts", line: 3, column: 3 },
    ]);
  });

  test.each(
    [`;base64,${Buffer.from(map).toString("base64")}`, `,${encodeURIComponent(map)}`].map(
      (data, i) => [i, data],
    ),
  )("may be inside the module (%i)", (_, data) => {
    const url = Buffer.from(`data:application/json${data}`);
    const section = moduleOfSections({ sourceMappingURL: [...uleb(url.length), ...url] });
    const { start } = new WasmFile(bytes).sections.find(({ name }) => name === "sourceMappingURL");
    const inside = Buffer.concat([bytes.subarray(0, start), section.subarray(8)]);
    expect(framesOf(inside)).toEqual(["main/outer main.ts:3"]);
  });

  test.each(["{", "null", "{}", '{"mappings":7}', '{"sources":["a.c"],"mappings":"AAAA"}'])(
    "%s says nothing about the function",
    (text) => expect(framesOf(bytes, text)).toEqual(["main/outer undefined:undefined"]),
  );
});

describe("a source map with names, in a module with none", () => {
  const bytes = assemble(
    `(module (memory 1)
      (func (export "a") (param i32) (nop) (i32.store (local.get 0) (i32.const 0x1234567)) (nop))
      (func (export "b") (nop) (nop))
      (func (export "c") (nop)))`,
    { names: false },
  );
  const file = new WasmFile(bytes);
  const [first, , third] = file.items("code", (reader) => reader.skip(reader.uleb()));
  const [, store] = markedStore(bytes);

  /** Each mapping is an offset, a file, a line, a column and a name, all counted from 0. */
  function mapWith(names) {
    const mappings = [
      [first, 0, 9, 0, 0],
      [store, 0, 2, 0, 1],
      [store + 3, 0, 11, 0, 0],
      [third + 1, 0, 19, 0, 2],
    ];
    const map = { version: 3, sources: ["a.c"], names, mappings: [mappings] };
    return JSON.stringify({ ...map, mappings: encodedMappings(new TraceMap(map)) });
  }
  const map = mapWith(["outer", "inlined", "_Z4lastv"]);
  const namesBy = (text) => [0, 1, 2].map((index) => new Symbols(file, text).functionName(index));

  test("names each function that it maps, ahead of a minified export", () => {
    expect(namesBy(map)).toEqual(["outer", "b", "last()"]);
  });

  test("gives a call that was inlined a frame of its own", () => {
    expect(framesOf(bytes, map)).toEqual(["inlined a.c:3", "outer undefined:undefined"]);
    expect(framesOf(bytes, map, [0, store + 3])).toEqual(["outer a.c:12"]);
  });

  test.each([[[]], [[7, null, ""]], [null]])("with %j for names, gives only lines", (names) => {
    const text = JSON.stringify({ ...JSON.parse(map), names });
    expect(namesBy(text)).toEqual(["a", "b", "c"]);
    expect(framesOf(bytes, text)).toEqual(["a a.c:3"]);
  });
});
