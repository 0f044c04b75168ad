import { test } from "vitest";
import { scratchDirectory } from "../../support/scratch.js";
import { tool } from "../../support/tools.js";
import { runProgram } from "../differential/compare.js";

/** Adds the test that a correct program prints the same when checked, and has no finding. */
export function testSilence(title, source, build, nodes = [process.execPath]) {
  test.concurrent.skipIf(!tool(build.needs))(`${title}, by ${build.name}`, async ({ expect }) => {
    const directory = scratchDirectory({ "main.c": source });
    await build.compile(directory);
    for (const node of nodes) {
      const { plain, checked } = await runProgram(node, directory, 1);
      const [{ output, report }] = checked;
      expect(plain).toMatch(/^(\d+\n)+$/);
      expect(report.findings.map(({ message }) => message)).toEqual([]);
      expect(output).toBe(plain);
      expect(report.modules[0].checked).toContain("stack-buffer-overflow");
    }
  });
}
