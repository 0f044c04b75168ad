import { beforeAll, describe, expect, test } from "vitest";
import { tool } from "../support/tools.js";
import { byClang } from "./stack/builds.js";
import { CASES } from "./stack/programs.js";
import { alarmsOf, formatScores, scoreChecker } from "./stack/score.js";

test("each case of the stack corpus has its own name, and each fault its variable", () => {
  expect(new Set(CASES.map(({ name }) => name)).size).toBe(CASES.length);
  const faults = CASES.filter(({ line }) => line);
  expect(faults.length).toBeGreaterThanOrEqual(70);
  expect(faults.filter(({ name, variable }) => !variable !== name.includes("alloca"))).toEqual([]);
});

describe.skipIf(!tool("clang"))("the stack corpus", () => {
  const builds = {};
  let score;
  beforeAll(async () => {
    for (const level of ["-O0", "-O2"]) builds[level] = await byClang("clang", level);
    score = scoreChecker(builds["-O0"]);
  });

  test("nine faults in ten are found at -O0 -g, with their line and variable", () => {
    const right = score.found.length - score.misnamed.length;
    expect(right / score.faults, formatScores({ clang: score })).toBeGreaterThanOrEqual(0.9);
  });

  test("twins and correct cases are silent and unchanged at -O0 -g", () => {
    expect(score.alarms).toEqual([]);
  });

  test("twins and correct cases are silent and unchanged at -O2 -g", () => {
    expect(alarmsOf(builds["-O2"])).toEqual([]);
  });

  test.each(["-O0", "-O2"])("twins and correct cases are silent at %s, stripped", (level) => {
    const { files, stripped } = builds[level];
    expect(alarmsOf({ files, bytes: stripped })).toEqual([]);
  });
});
