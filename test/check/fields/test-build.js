// A case's one bad access has a mark: `// names Node.key`, `// names nothing`, or
// `// names Node.key, or nothing` where compilers differ. It belongs to the case that ends next.

import { fileURLToPath } from "node:url";
import { CheckedModule } from "linmem/check";
import { beforeAll, describe, expect, test } from "vitest";
import { tool } from "../../support/tools.js";
import { readProgram } from "../corpus/cases.js";
import { runCase } from "../corpus/host.js";

export const pathOf = (file) => fileURLToPath(new URL(file, import.meta.url));

/** The source of a file in this folder, and its cases with the fields that each may name. */
export function readCases(file) {
  const { source, cases } = readProgram(`../fields/${file}`);
  const marks = [...source.matchAll(/\S.* \/\/ names (.+)/g)].map(([, mark]) => mark);
  if (marks.length !== cases.length) throw new Error(`${file} needs one mark for each case`);
  return {
    source,
    cases: cases.map(({ name }, index) => ({ name, fields: marks[index].split(", or ") })),
  };
}

export function firstFinding(checked, name) {
  const { checker } = runCase((imports) => checked.instantiateSync(imports), name, 1);
  return checker.report({ leaks: false }).findings[0];
}

/**
 * @param build.compile Gives `{ bytes, options }`.
 * @param build.named For an optimised build, the cases that must have a name. The rest may have none.
 */
export function testBuild({ name, needs, file, compile, named }) {
  describe.skipIf(needs && !tool(needs))(name, () => {
    let checked;
    beforeAll(async () => {
      const { bytes, options } = await compile();
      checked = new CheckedModule(bytes, options);
    });

    for (const { name, fields } of readCases(file).cases) {
      const allowed = !named || named.includes(name) ? fields : [...fields, "nothing"];
      test(`${name.replaceAll("_", " ")}: ${[...new Set(allowed)].join(", or ")}`, () => {
        expect(allowed).toContain(firstFinding(checked, name).field ?? "nothing");
      });
    }
  });
}
