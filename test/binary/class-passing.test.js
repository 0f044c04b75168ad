// C++ passes some classes by address that C would pass as a number, or not at all.

import { attach, bind, i32, readLayouts } from "linmem";
import { emit } from "linmem/codegen";
import { beforeAll, describe, expect, test } from "vitest";
import { fromTable, toTable } from "../../dist/layout/table.js";
import { importDefinitions } from "../codegen/judges.js";
import { compileC } from "../support/clang.js";
import { tool } from "../support/tools.js";

const WITH_VALUE = {
  Plain: "struct Plain { int v; }",
  Destroyed: "struct Destroyed { int v; ~Destroyed() {} }",
  Copied: "struct Copied { int v; Copied() {} Copied(const Copied &o) : v(o.v) {} }",
  Derived: "struct Derived : Destroyed {}",
  Trusted: "struct [[clang::trivial_abi]] Trusted { int v; ~Trusted() {} }",
  Based: "struct Based : Empty { int v; }",
  Either: "union Either { Empty e; int v; }",
  Unnamed: "union Unnamed { struct {}; int v; }",
  Around: "struct Around { union { Empty e[2]; int v; }; }",
  None: "union None { Empty e[0]; int v; }",
};
const WITHOUT_VALUE = {
  Bare: "struct Bare : Empty {}",
  Guard: "struct Guard { ~Guard() {} }",
  Holder: "struct Holder { Empty e; }",
  Heir: "struct Heir : Holder {}",
};

const SOURCE = [
  "struct Empty {};",
  ...Object.entries(WITH_VALUE).map(
    ([name, type]) => `${type};
    extern "C" int take${name}(${name} it, int more) { return it.v + more; }
    extern "C" ${name} give${name}(int v) { ${name} it; it.v = v; return it; }`,
  ),
  ...Object.entries(WITHOUT_VALUE).map(
    ([name, type]) => `${type}; extern "C" int take${name}(${name}, int more) { return more; }`,
  ),
  "struct Tight { [[no_unique_address]] Empty e; int v; };",
  'extern "C" int takeTight(Tight it) { return it.v; }',
].join("\n");

describe.skipIf(!tool("clang"))("C++ classes by value", () => {
  let heap, exports, imported;
  beforeAll(async () => {
    const flags = [
      "-g",
      "-fstandalone-debug",
      "-fno-eliminate-unused-debug-types",
      "-fno-exceptions",
      "-w",
      "-x",
      "c++",
    ];
    const module = compileC(SOURCE, flags);
    const { instance } = await WebAssembly.instantiate(module);
    [heap, exports, imported] = [attach(instance), instance.exports, await readLayouts(module)];
  });

  function throughTable(types) {
    const stored = JSON.parse(JSON.stringify(toTable(Object.values(types))));
    return Object.fromEntries(fromTable(stored).map((type) => [type.name, type]));
  }

  test.each([
    ["as imported", (types) => types],
    ["as emitted TypeScript", (types) => importDefinitions(emit("ts", types))],
    ["through the stored table", throughTable],
  ])("go in and come back, %s", async (_, convert) => {
    const types = await convert(imported);
    const take = (name, value) =>
      bind(heap, exports[`take${name}`], [types[name], i32], i32)(value, 3);
    for (const name of Object.keys(WITH_VALUE)) {
      expect(take(name, { v: 4 }), name).toBe(7);
      expect(bind(heap, exports[`give${name}`], [i32], types[name])(7).v, name).toBe(7);
    }
    for (const name of Object.keys(WITHOUT_VALUE)) expect(take(name, {}), name).toBe(3);
  });

  test("an empty member with no address of its own does not count", () => {
    expect(bind(heap, exports.takeTight, [imported.Tight], i32)({ v: 7 })).toBe(7);
  });
});

test.skipIf(!tool("clang"))("an atomic struct of one number is passed by address", async () => {
  const module = compileC(
    `struct Id { int v; }; struct Box { _Atomic struct Id id; };
    int take(struct Box box) { return *(int *)&box; }`,
    ["-gdwarf-5"],
  );
  const { instance } = await WebAssembly.instantiate(module);
  const { Box } = await readLayouts(module);
  expect(bind(attach(instance), instance.exports.take, [Box], i32)({ id: { v: 7 } })).toBe(7);
});
