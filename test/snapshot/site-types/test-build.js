import { beforeAll, describe, expect, test } from "vitest";
import { pinnedTitle, pinsByName } from "../../check/pins.js";
import { tool } from "../../support/tools.js";
import { blocksLeft, casesOf, compileCases, runnerOf } from "./builds.js";

/** @param untyped The pins of the cases that leave a block untyped. No type may ever be wrong. */
export function testBuild(compiler, file, flags, untyped) {
  const cases = casesOf(file);
  const pins = pinsByName(untyped, cases);

  describe.skipIf(!tool(compiler))(`${file} by ${compiler} ${flags}`, () => {
    let run;
    beforeAll(async () => {
      run = runnerOf(await compileCases(compiler, file, flags.split(" ")));
    });

    for (const { name, types } of cases) {
      const pin = pins.get(name);
      const title = `${name.replaceAll("_", " ")}: ${types.join(", ")}`;
      test(pin ? pinnedTitle(name, pin) : title, () => {
        const found = blocksLeft(run(name).snapshot).map(({ type = "?" }) => type);
        const isLost = (type, nth) => type !== "?" && found[nth] === "?";
        expect(found).toEqual(
          types.map((type, nth) => (isLost(type, nth) ? "?" : matcherOf(type))),
        );
        expect(types.some(isLost), `a block has no type in ${found}`).toBe(Boolean(pin));
      });
    }
  });
}

/** A path in a mark may have `*` for what differs between compilers. */
const matcherOf = (type) =>
  type.includes("::") ? expect.stringMatching(new RegExp(`^${type.replaceAll("*", ".*")}$`)) : type;
