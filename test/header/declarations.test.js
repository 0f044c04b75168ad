import { join } from "node:path";
import { readHeader } from "linmem/header";
import { beforeAll, describe, expect, test } from "vitest";
import { readDeclarations } from "../../dist/header/declarations.js";
import { scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { CPP_SAMPLE, C_SAMPLE, declarationsOf, summary } from "./sample.js";

const NOT_CONSTANT = "unbound: it is not a constant expression";
const summaries = ({ items }) =>
  Object.fromEntries(items.map((item) => [item.name, summary(item)]));

describe.skipIf(!tool("clang"))("a C header", () => {
  let read;
  const named = (name) => read.items.filter((item) => item.name === name);
  beforeAll(async () => {
    read = await declarationsOf({ "sample.h": C_SAMPLE });
  });

  test("gives constants the values that the compiler does", () => {
    expect(summaries(read)).toMatchObject({
      MAX_ITEMS: 8,
      BIG: 1n << 63n,
      NEGATIVE: -5,
      LETTER: 97,
      HALF: 0.5,
      LONG_HALF: 1.5,
      ENDLESS: -Infinity,
      UNDEFINED: NaN,
      YES: true,
      GREETING: "héllo; {",
      TRANSIENT: 0xffffffff,
      VEC_SIZE: 8,
      LINE: 2,
      GREEN: 1,
      SMALL: 1n,
      NESTED: 4,
      LIMIT: 7,
    });
  });

  test("says why each of the rest is unbound", () => {
    expect(summaries(read)).toMatchObject({
      CALL: "unbound: it is a function-like macro",
      OPENS: NOT_CONSTANT,
      OPENS_TOO: NOT_CONSTANT,
      BRACE: NOT_CONSTANT,
      LIST: NOT_CONSTANT,
      KEYWORD: NOT_CONSTANT,
      CURRENT: NOT_CONSTANT,
      BYTES: "unbound: its text is not UTF-8",
      WIDE: "unbound: it is a wide string",
      WHERE: expect.stringContaining("depends on __LINE__"),
      ADDRESS: expect.stringContaining("is an address"),
      Nothing: "unbound: its type is void",
      hidden: expect.stringContaining("is static"),
      print: expect.stringContaining("variable number of arguments"),
      imported: expect.stringContaining("imports it"),
      local: expect.stringContaining("thread-local"),
    });
  });

  test("gives functions and variables their types, parameter names and export names", () => {
    expect(summaries(read)).toMatchObject({
      add: "i32 (i32 a, i32 b)",
      fill: "Vec_* (const u8* in, mut u8* out, function* visit)",
      labelled: "i32 other()",
      renamed: "i32 exported()",
      counter: "variable i32 4/4",
      version: "variable text",
    });
  });

  test("gives every typedef and tag, with one exact layout for each type", () => {
    expect(summaries(read)).toMatchObject({
      Db: "type Db 0/1",
      Bare: "type Bare 0/1",
      Quiet: "type Quiet 8/1",
      Inner: "type Inner 4/4",
      Triple: "type i32[3] 12/4",
      Two: "type Two 6/2",
    });
    expect(named("Point")[0].type).toBe(named("Vec_")[0].type);
    expect(named("fill")[0].signature.result.target).toBe(named("Vec")[0].type);
    expect(named("Visit")[0].type.signature.parameters[0].target).toBe(named("Db")[0].type);
  });

  test("keeps its order, has each name once, and has nothing of the system's", () => {
    const names = read.items.map(({ name }) => name).join(" ");
    expect(names).toMatch(/^MAX_ITEMS BIG .* SUM CALL .* VEC_SIZE MOVE LINE Color RED .* Two$/);
    expect(["LINE", "Db", "add", "sqrt"].map((name) => named(name).length)).toEqual([1, 1, 1, 0]);
    expect(named("stat").map(({ kind }) => kind)).toEqual(["type", "function"]);
  });

  test("gives each comment to the declaration beside it", () => {
    const documented = read.items.filter(({ doc }) => doc !== undefined);
    expect(Object.fromEntries(documented.map(({ name, doc }) => [name, doc]))).toEqual({
      MAX_ITEMS: "Most items, café.",
      BIG: "The top bit.",
      SUM: "Three.",
      MOVE: "Lifts the pen,\nthen moves.",
      Color: "Colours.",
      Vec_: "A vector.\n  Indented.",
      Vec: "A vector.\n  Indented.",
      Bare: "A handle.",
      add: "Adds.",
    });
  });

  const WINDOWS = "// Café\r\n// au lait.\r\n#define A \\\r\n  1\r\nint f(void); /* Thé. */";
  test.each([
    ["UTF-8 with a byte-order mark", `\uFEFF${WINDOWS}`],
    ["Latin-1", Buffer.from(WINDOWS, "latin1")],
  ])("may be %s, with CRLF and an odd path", async (_, text) => {
    const { items } = await declarationsOf({ "a é $#/x.h": text });
    expect(items.map(({ doc }) => doc)).toEqual(["Café\nau lait.", "Thé."]);
  });

  test("includes its own headers, and a system one only if that is named", async () => {
    const directory = scratchDirectory({
      "a.h": '#include <named.h>\n#include <other.h>\n#include "own.h"\n#define LAST ((void *)-1)',
      "own.h": "typedef struct Own Own;",
      "system/named.h": "#pragma once\nstruct Named;",
      "system/other.h": "struct Other;",
    });
    const paths = ["a.h", "system/named.h"].map((name) => join(directory, name));
    const flags = ["--target=wasm64-wasi", "-isystem", join(directory, "system")];
    const { target, items } = await readDeclarations(paths, { flags });
    expect([target, ...items.map(({ name }) => name)]).toEqual([
      "wasm64-wasi",
      "Named",
      "Own",
      "LAST",
    ]);
    expect(items[2].value).toBe(2n ** 64n - 1n);
  });
});

describe.skipIf(!tool("clang"))("a C++ header", () => {
  test('gives its extern "C" part, and the types that that reaches', async () => {
    const read = await declarationsOf({ "sample.h": CPP_SAMPLE });
    expect(summaries(read)).toEqual({
      area: "i32 (mut Point* at, mut Shape* shape)",
      Boxed: "type Box<double> 8/8",
      Scoped: "type Scoped 1/1",
      FAST: true,
      scale: "i32 (i32 by)",
      take: "void (Box<short> box)",
      mangled: expect.stringContaining("C++ linkage"),
      COMPUTED: NOT_CONSTANT,
      FIRST: 3,
    });
    const parameters = (name) => read.items.find((item) => item.name === name).signature.parameters;
    const [point, shape] = parameters("area").map(({ target }) => target);
    expect([point.align, shape.align, shape.fields.at(-1).type.align]).toEqual([1, 4, 1]);
    expect(parameters("take")[0].size).toBe(2);
  });

  test("is read as C++ on request, though it is also C", async () => {
    const path = join(scratchDirectory({ "a.h": "struct Empty {};" }), "a.h");
    const { Empty } = await readHeader([path], { flags: ["-x", "c++"] });
    expect([Empty.size, Empty.alignInferred]).toEqual([1, undefined]);
  });

  test("is blamed for its own mistake, and not for being C++", async () => {
    const path = join(scratchDirectory({ "a.h": "namespace a {}\nmissing_t x;" }), "a.h");
    await expect(readHeader(path)).rejects.toThrow("unknown type name 'missing_t'");
  });
});
