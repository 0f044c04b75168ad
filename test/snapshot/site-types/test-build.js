import { beforeAll, describe, expect, test } from "vitest";
import { tool } from "../../support/tools.js";
import { blocksLeft, casesOf, compileCases, runnerOf } from "./builds.js";

/** @param mayMiss Matches the cases whose blocks this build may leave untyped. None may be wrong. */
export function testBuild(compiler, file, flags, mayMiss = /^$/) {
  describe.skipIf(!tool(compiler))(`${file} by ${compiler} ${flags}`, () => {
    let run;
    beforeAll(async () => {
      run = runnerOf(await compileCases(compiler, file, flags.split(" ")));
    });

    for (const { name, types } of casesOf(file))
      test(`${name.replaceAll("_", " ")}: ${types.join(", ")}`, () => {
        const found = blocksLeft(run(name).snapshot).map(({ type = "?" }) => type);
        const expected = types.map((type, nth) => {
          if (mayMiss.test(name) && found[nth] === "?") return "?";
          if (!type.includes("::")) return type;
          return expect.stringMatching(new RegExp(`^${type.replaceAll("*", ".*")}$`));
        });
        expect(found).toEqual(expected);
      });
  });
}
