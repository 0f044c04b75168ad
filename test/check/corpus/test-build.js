import { CheckedModule } from "linmem/check";
import { beforeAll, describe, expect, test } from "vitest";
import { tool } from "../../support/tools.js";
import { runCase } from "./host.js";

const ALLOCATOR = /^(dl)?(malloc|free|calloc|realloc)$|^__r(ust|dl|g)_(de|re)?alloc|~lib\/rt\/tlsf/;

/** The lines of the program itself that a stack passes through, innermost first. */
function linesIn({ file, passing }, stack = []) {
  return stack
    .filter((frame) => frame.file?.split("/").pop() === file && !passing.includes(frame.line))
    .map(({ line }) => line);
}

/** A finding in the terms that the marks use. */
function summarise({ kind, access, size, address, block, count }) {
  const offset = address - (block?.address ?? 0);
  return { kind, access, size, offset, blockSize: block?.size, count };
}

/** Tests that each fault is found in this build, and that each corrected twin is silent. */
export function testBuild(build) {
  describe.skipIf(build.needs && !tool(build.needs))(build.name, () => {
    let built, plain, checked;
    beforeAll(async () => {
      built = await build.compile();
      plain = new WebAssembly.Module(built.bytes);
      checked = new CheckedModule(built.bytes, built.options);
    });

    function check(name, bad) {
      const run = runCase((imports) => checked.instantiateSync(imports), name, bad, built);
      const interrupted = run.outcome.error?.message;
      return { outcome: run.outcome, report: run.checker.report({ interrupted }) };
    }

    function expectSilence({ name }) {
      const { outcome, report } = check(name, 0);
      expect(report.findings).toEqual([]);
      expect(report.heapChecked).toBe(true);
      const instantiate = (imports) => ({ instance: new WebAssembly.Instance(plain, imports) });
      expect(outcome).toEqual(runCase(instantiate, name, 0, built).outcome);
      expect(outcome.error).toBeUndefined();
    }

    function expectFault(program, marks) {
      const { findings } = check(marks.name, 1).report;
      const kinds = findings.map(({ kind }) => kind);
      expect(marks.mayRepeat ? [...new Set(kinds)] : kinds).toEqual([marks.finding.kind]);
      const [finding] = findings;
      expect(summarise(finding)).toMatchObject(marks.finding);
      if (build.stripped) return;

      const { stack, block } = finding;
      const [finds, calls] = linesIn(program, stack);
      const [allocated] = linesIn(program, block?.site);
      const [freed] = linesIn(program, block?.freedAt);
      const lines = { finds, calls, allocated, freed };
      for (const mark of Object.keys(lines).filter((mark) => marks[mark]))
        expect(lines[mark], `the line that "${mark}" marks`).toBe(marks[mark]);
      for (const frame of [stack, block?.site ?? [], block?.freedAt ?? []].flat())
        expect(frame.function ?? "").not.toMatch(ALLOCATOR);
    }

    for (const program of build.programs) {
      for (const marks of program.cases) {
        const title = marks.name.replaceAll("_", " ");
        if (marks.finding && !build.misses?.test(marks.name))
          test(`${title}: ${marks.finding.kind}`, () => expectFault(program, marks));
        test(`${title}: silent${marks.finding ? " once corrected" : ""}`, () =>
          expectSilence(marks));
      }
    }
  });
}
