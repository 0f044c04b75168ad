import { CheckedModule, formatReport } from "linmem/check";
import { beforeAll, describe, expect, test } from "vitest";
import { tool } from "../../support/tools.js";
import { pinnedTitle, pinsByName } from "../pins.js";
import { runCase } from "./host.js";

const FOUND = "the marked finding";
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

const kindsIn = (findings) => [...new Set(findings.map(({ kind }) => kind))].join(" and ");

/** `FOUND`, or the first way in which the findings differ from a case's marks. */
function judgeFault(findings, marks, program, { stripped }) {
  if (kindsIn(findings) !== marks.finding.kind) return kindsIn(findings) || "nothing";
  if (findings.length > 1 && !marks.mayRepeat) return `${findings.length} findings`;
  const summary = summarise(findings[0]);
  const wrong = Object.keys(marks.finding).filter((key) => summary[key] !== marks.finding[key]);
  if (wrong.length > 0) return `another ${wrong.join(" and ")}`;
  if (stripped) return FOUND;

  const [{ stack, block }] = findings;
  const [finds, calls] = linesIn(program, stack);
  const [allocated] = linesIn(program, block?.site);
  const [freed] = linesIn(program, block?.freedAt);
  const lines = { finds, calls, allocated, freed };
  const moved = Object.keys(lines).filter((mark) => marks[mark] && marks[mark] !== lines[mark]);
  if (moved.length > 0) return `another line for ${moved.join(" and ")}`;
  const frames = [stack, block?.site ?? [], block?.freedAt ?? []].flat();
  const showsAllocator = frames.some((frame) => ALLOCATOR.test(frame.function ?? ""));
  return showsAllocator ? "a frame of the allocator" : FOUND;
}

/** Tests that each fault is found in this build, and each corrected twin is silent, but for its pins. */
export function testBuild(build) {
  const { needs, programs, heapChecked = true } = build;
  const cases = programs.flatMap((program) => program.cases);
  const faults = cases.filter(({ finding }) => finding);
  const [misses, alarms] = [pinsByName(build.misses, faults), pinsByName(build.alarms, cases)];

  describe.skipIf(needs && !tool(needs))(build.name, () => {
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

    function expectTwin({ name }, gives = "nothing") {
      const { outcome, report } = check(name, 0);
      expect(kindsIn(report.findings) || "nothing", formatReport(report)).toBe(gives);
      expect(report.heapChecked).toBe(heapChecked);
      const instantiate = (imports) => ({ instance: new WebAssembly.Instance(plain, imports) });
      expect(outcome).toEqual(runCase(instantiate, name, 0, built).outcome);
      expect(outcome.error).toBeUndefined();
    }

    function expectFault(program, marks, gives = FOUND) {
      const { report } = check(marks.name, 1);
      expect(judgeFault(report.findings, marks, program, build), formatReport(report)).toBe(gives);
    }

    for (const program of programs)
      for (const marks of program.cases) {
        const { name, finding } = marks;
        const [miss, alarm] = [misses.get(name), alarms.get(name)];
        const title = name.replaceAll("_", " ");
        if (finding)
          test.skipIf(miss?.varies)(
            miss ? pinnedTitle(name, miss) : `${title}: ${finding.kind}`,
            () => expectFault(program, marks, miss?.gives),
          );
        const twin = finding ? `${title} once corrected` : title;
        test.skipIf(alarm?.varies)(alarm ? pinnedTitle(twin, alarm) : `${twin}: silent`, () =>
          expectTwin(marks, alarm?.gives),
        );
      }
  });
}
