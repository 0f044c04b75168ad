// A union of two of the union before it has 2⁴⁰ paths at 40 levels. These tests end only if a walk
// visits each type, and not each path.

import { f32, i32, union, verify } from "linmem";
import { emit } from "linmem/codegen";
import { expect, test } from "vitest";
import { passingOf } from "../../dist/layout/abi.js";
import { compile } from "../support/assemblyscript.js";
import { linmem } from "../support/cli.js";
import { scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";

const DEPTH = 40;
const LEVELS = Array.from({ length: DEPTH }, (_, index) => index + 1);

function tower(members) {
  return LEVELS.reduce(
    (inner, level) => union(`U${level}`, { a: inner, b: inner }),
    union("U0", members),
  );
}

test("equal types agree", async () => {
  const report = await verify({ U40: tower({ v: i32 }) }, { definitions: [tower({ v: i32 })] });
  expect(report.ok).toBe(true);
});

test("a difference at the bottom is reported, in some of its places", async () => {
  const module = { U40: tower({ v: i32 }) };
  const definitions = [tower({ v: f32 })];
  for (const attempt of ["first", "second"]) {
    const [{ mismatches }] = (await verify(module, { definitions })).types;
    expect(mismatches[0].field, attempt).toBe(`${"a.".repeat(DEPTH)}v`);
    expect(mismatches.length).toBeLessThan(1000);
  }
});

test("how a call passes it is decided, with data at the bottom or none", () => {
  expect([tower({ v: i32 }), tower({})].map((type) => passingOf(type).how)).toEqual([
    "indirect",
    "ignored",
  ]);
});

test.each(["ts", "c", "as"])("%s defines each level once", (language) => {
  expect(emit(language, [tower({ v: i32 })]).match(/(const|class|^union) U\d+/gm)).toHaveLength(
    DEPTH + 1,
  );
});

test("its @reprC classes compile, and agree with it", async () => {
  const definitions = [tower({ v: i32 })];
  const module = await compile({
    "main.ts": 'import "./types";',
    "types.ts": emit("as", definitions),
  });
  expect((await verify(module, { definitions })).ok).toBe(true);
});

test.skipIf(!tool("clang"))("the command holds a header to the TypeScript that it gives", () => {
  const unions = LEVELS.map((level) => `union U${level} { union U${level - 1} a, b; };`);
  const cwd = scratchDirectory({
    "tower.h": ["union U0 { int v; };", ...unions].join("\n"),
    "types.ts": emit("ts", [tower({ v: i32 })]),
  });
  const { stdout } = linmem(["verify", "tower.h", "--types", "types.ts"], { cwd });
  expect(stdout).toContain("41 types verified");
});
