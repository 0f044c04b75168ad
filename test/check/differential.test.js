// A C program prints the same checked and unchecked, and has a finding only where it has a fault.
// This is a slice of the matrix in `test/outside/`.

import { expect, test } from "vitest";
import { check } from "linmem/check";
import { compile } from "../support/assemblyscript.js";
import { SEED } from "../support/seed.js";
import { byClang } from "./differential/builds.js";
import { testProgram } from "./differential/compare.js";
import { FUNCTION_POINTERS, SHRINKS_TWICE, SQUARES } from "./differential/fixed-programs.js";
import { busyProgram, tinyProgram } from "./differential/random-programs.js";

const BUILDS = [
  byClang("clang", "-O0 -g"),
  byClang("clang", "-O2 -s"),
  byClang("clang", "-O1 -g", { wasmOpt: true }),
];

for (const [index, build] of BUILDS.entries())
  testProgram(`busy program ${SEED + index}`, busyProgram(SEED + index), build);

testProgram(`tiny program ${SEED}`, tinyProgram(SEED), byClang("clang", "-O2", { wasmOpt: true }));
testProgram("a wrapper of realloc", SQUARES, byClang("clang", "-O2 -s"));
testProgram("a block that shrinks twice", SHRINKS_TWICE, byClang("clang", "-s"));
testProgram("indirect calls", FUNCTION_POINTERS, byClang("clang", "-g -mreference-types"));

test("AssemblyScript at -O3 has its heap checked", async () => {
  const source = `
    export function sum(count: i32): i32 {
      const values = new Array<i32>();
      for (let value = 0; value < count; value++) values.push(value);
      return values.reduce((total, value) => total + value, 0);
    }
    export function stale(): i32 {
      const block = heap.alloc(24);
      heap.free(block);
      return load<i32>(block, 12);
    }`;
  const bytes = await compile(source, { transforms: [], flags: ["-O3"] });
  const { instance, checker } = await check(bytes, { env: { abort: () => expect.unreachable() } });
  expect(instance.exports.sum(1000)).toBe(499_500);
  expect(checker.report()).toMatchObject({ findings: [], heapChecked: true });
  instance.exports.stale();
  expect(checker.report().findings).toMatchObject([
    { kind: "use-after-free", block: { size: 24 } },
  ]);
});
