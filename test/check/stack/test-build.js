import { describe, expect, test } from "vitest";
import { tool } from "../../support/tools.js";
import { pinsByName } from "../pins.js";
import { byClang, byEmcc } from "./builds.js";
import { missesOf } from "./known.js";
import { CASES } from "./programs.js";
import { alarmsOf, scoreChecker } from "./score.js";

/** Holds a score to having no false alarm, and exactly the misses that are pinned. */
export function expectScore({ cases, misses, alarms }, groups) {
  const pins = pinsByName(groups, CASES);
  const isJudged = (name) => !pins.get(name)?.varies;
  const pinned = cases.filter(({ name }) => pins.has(name) && isJudged(name));
  expect(alarms).toEqual([]);
  expect(Object.fromEntries(Object.entries(misses).filter(([name]) => isJudged(name)))).toEqual(
    Object.fromEntries(pinned.map(({ name }) => [name, pins.get(name).gives])),
  );
}

/** @param scores Is given this compiler's score. */
export function testCompiler(compiler, scores = {}) {
  const isEmscripten = compiler.startsWith("emcc");
  const build = (level) => (isEmscripten ? byEmcc : byClang)(compiler, level);

  describe.skipIf(!tool(compiler))(`the stack corpus by ${compiler}`, () => {
    test("at -O0 -g, each fault but the known misses has its line and variable, and the rest is silent", async () => {
      scores[compiler] = scoreChecker(await build("-O0"));
      expectScore(scores[compiler], missesOf(compiler));
    });

    test("at -O2 -g, twins and correct cases are silent and unchanged", async () => {
      expect(alarmsOf(await build("-O2"))).toEqual([]);
    });
  });
}
