import { expect, test } from "vitest";
import { tool } from "../support/tools.js";
import { byClang } from "./stack/builds.js";
import { CASES } from "./stack/programs.js";
import { alarmsOf } from "./stack/score.js";
import { testCompiler } from "./stack/test-build.js";

test("each case of the stack corpus has its own name, and each fault its variable", () => {
  expect(new Set(CASES.map(({ name }) => name)).size).toBe(CASES.length);
  const faults = CASES.filter(({ line }) => line);
  expect(faults.length).toBeGreaterThanOrEqual(70);
  expect(faults.filter(({ name, variable }) => !variable !== name.includes("alloca"))).toEqual([]);
});

testCompiler("clang");

test.skipIf(!tool("clang")).each(["-O0", "-O2"])(
  "twins and correct cases are silent at %s, stripped",
  async (level) => {
    const { files, stripped } = await byClang("clang", level);
    expect(alarmsOf({ files, bytes: stripped })).toEqual([]);
  },
);
