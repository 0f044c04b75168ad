// The stack corpus by every compiler, beside native AddressSanitizer. It prints the scores.

import { afterAll, describe, expect, test } from "vitest";
import { byClang, byEmcc } from "../check/stack/builds.js";
import {
  alarmsOf,
  formatScores,
  scoreAddressSanitizer,
  scoreChecker,
} from "../check/stack/score.js";
import { tool } from "../support/tools.js";

const COMPILERS = {
  clang: (level) => byClang("clang", level),
  clang22: (level) => byClang("clang22", level),
  emcc: byEmcc,
};

const scores = {};
afterAll(() => void process.stdout.write(`\n${formatScores(scores)}\n`));

for (const [compiler, build] of Object.entries(COMPILERS)) {
  describe.skipIf(!tool(compiler))(compiler, () => {
    test("at -O0 -g, nine faults in ten are found and named, with no false alarm", async () => {
      const score = (scores[compiler] = scoreChecker(await build("-O0")));
      expect(score.alarms).toEqual([]);
      const right = score.found.length - score.misnamed.length;
      expect(right / score.faults).toBeGreaterThanOrEqual(0.9);
    });

    test("at -O2 -g there is no false alarm", async () => {
      expect(alarmsOf(await build("-O2"))).toEqual([]);
    });
  });
}

test.skipIf(!tool("asan"))(
  "AddressSanitizer passes every twin, and finds most faults",
  async () => {
    const score = (scores.AddressSanitizer = await scoreAddressSanitizer());
    expect(score.alarms).toEqual([]);
    expect(score.found.length / score.faults).toBeGreaterThan(0.75);
  },
);
