// Holds a program's checked runs against its plain one.

import { fileURLToPath } from "node:url";
import { test } from "vitest";
import { outputOf } from "../../support/processes.js";
import { scratchDirectory } from "../../support/scratch.js";
import { tool } from "../../support/tools.js";
import { FAULTS } from "./faults.js";

const RUNNER = fileURLToPath(new URL("run-program.js", import.meta.url));
/** Only so that a program which never ends is not left running. */
const GIVE_UP_MS = 100_000;

/**
 * What `run-program.js` prints for the program in a directory, with its first `count` faults. The
 * process is so short that optimising its JavaScript would nearly double its work.
 */
export async function runProgram(node, directory, count = FAULTS.length) {
  const command = [node, "--no-opt", RUNNER, directory, String(count)];
  return JSON.parse(await outputOf(command, { timeout: GIVE_UP_MS }));
}

/** Adds the test of one program in one build. */
export function testProgram(title, program, build, nodes = [process.execPath]) {
  test.concurrent.skipIf(!tool(build.needs))(`${title}, by ${build.name}`, async ({ expect }) => {
    const directory = scratchDirectory({ "main.c": program.source });
    await build.compile(directory);
    for (const node of nodes) compare(expect, program, await runProgram(node, directory));
  });
}

function compare(expect, { prints, victimSize, isVictimPlain }, { plain, checked }) {
  expect(plain).toMatch(prints ?? /^(\d+\n)+$/);
  const [{ output, report }] = checked;
  expect(output).toBe(plain);
  expect(report.findings.map(({ kind, message }) => `${kind}: ${message}`)).toEqual([]);
  expect(report.heapChecked, JSON.stringify(report.unchecked)).toBe(true);

  const isNarrow = report.modules
    .flatMap(({ notes = [] }) => notes)
    .filter((note) => note.includes("narrower red zones"))
    .some((note) => !(isVictimPlain && note.includes("where a block is resized")));
  for (const [index, { name, kind, access, exact }] of FAULTS.entries()) {
    if (!kind || (exact && isNarrow)) continue;
    const { findings } = checked[index].report;
    const told = `${name}: ${findings.map(({ message }) => message).join("; ")}`;
    expect.soft(checked[index].output, told).toBe(plain);
    expect.soft([findings[0]?.kind, findings[0]?.access], told).toEqual([kind, access]);
    if (!isNarrow) expect.soft(findings[0]?.block?.size, told).toBe(victimSize);
    // An overflow may run on into a neighbour that was freed.
    const others = name.startsWith("OVERFLOW") ? [kind, "use-after-free"] : [kind];
    expect.soft(others, told).toEqual(expect.arrayContaining(findings.map((each) => each.kind)));
  }
}
