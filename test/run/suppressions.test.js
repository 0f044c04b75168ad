import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseSuppressions } from "../../dist/check/runtime/suppressions.js";
import { CHECK_FLAGS, readSettings } from "../../dist/run/settings.js";
import { addSuppressions, readSuppressions } from "../../dist/run/suppression-file.js";
import { parseArguments } from "../../dist/shell/command.js";
import { project, runChecked } from "../register/run.js";
import { scratchDirectory } from "../support/scratch.js";
import { smallHeap } from "../support/small-heap.js";

const STACK = [
  { function: "function 155", module: "db.wasm", offset: 0x1a2 },
  { function: "open", module: "db.wasm", offset: 9, file: "/src/db.c", line: 12, column: 3 },
  { function: "new Db", file: "/project/node_modules/db/glue.js", line: 1, column: 900 },
  { file: "/project/test/app.js", line: 7, column: 5 },
];
const LEAK = { kind: "leak", size: 8, count: 2, stack: STACK };
const hides = (lines, finding) => parseSuppressions(lines).some((matches) => matches(finding));

test.each([
  ["leak at: db.wasm:0x1a2 < db.c:12:3 < db/glue.js:1:900 < test/app.js:7:5", true],
  ["leak at: function 155 < open < glue.js < app.js:7", true],
  ["* at: db.wasm < op* < ...", true],
  ["leak  up to 2 blocks  at : ...", true],
  ["leak up to 1 block at: ...", false],
  ["leak at: db.wasm < open", false],
  ["leak at: open < ...", false],
  ["leak at: db.wasm:0x1a < ...", false],
  ["leak at: * < db.c:1 < ...", false],
  ["leak at: * < b.c < ...", false],
  ["leak at: (no calls)", false],
  ["heap-overflow at: ...", false],
  ["leak:pen", true],
])("%s: %s", (line, expected) => {
  expect(hides([line], LEAK)).toBe(expected);
});

test.each([
  ["leak at: a < < b", "lacks a call"],
  ["leak at: a < ... < b", "only at its end"],
  ["heap-overflow up to 2 blocks at: a", "only a leak"],
  ["leak near: a", "is not kind:pattern"],
])("%s is refused", (line, message) => {
  expect(() => parseSuppressions([line])).toThrow(message);
});

describe("a file that is added to", () => {
  const add = (contents, findings) => {
    const path = join(scratchDirectory({ "known.txt": contents }), "known.txt");
    const added = addSuppressions(path, findings, "/project");
    return { path, added, bytes: readFileSync(path), lines: readSuppressions(path) };
  };

  test("gets each call's place, without the paths of one checkout, and only once", () => {
    const { path, lines } = add("", [LEAK, LEAK]);
    expect(lines).toEqual([
      "leak up to 2 blocks at: db.wasm:0x1a2 < db.c:12:3 < db/glue.js:1:900 < test/app.js:7:5",
    ]);
    expect(addSuppressions(path, [LEAK], "/project")).toBe(0);
  });

  const OLD = "\ufeff# mine\r\nleak:café";
  test.each([
    ["UTF-8", Buffer.from(OLD)],
    ["UTF-16", Buffer.from(OLD, "utf16le")],
    ["big-endian UTF-16", Buffer.from(OLD, "utf16le").swap16()],
  ])("keeps what it held, in %s with no last line feed", (_, old) => {
    const { bytes, lines } = add(old, [LEAK]);
    expect(bytes.subarray(0, old.length)).toEqual(old);
    expect(lines).toEqual(["leak:café", expect.stringMatching(/^leak up to .*7:5$/)]);
  });

  test.each([
    [[]],
    [[{ file: "/project/a #1 < b\n(c).js", line: 1, column: 1 }]],
    [[{ function: "x\nleak:*", file: "..\\lib\\./a.c", line: 2 }, { file: "<anonymous>" }]],
  ])("hides the stack %j, and no other", (stack) => {
    const { lines } = add("", [{ ...LEAK, stack }]);
    expect([hides(lines, { ...LEAK, stack }), hides(lines, LEAK)]).toEqual([true, false]);
  });
});

test.each([
  [["notes.txt"], 'notes.txt:1: the suppression "Dear Ada" is not'],
  [["new.txt", "--halt"], "leave out --halt"],
  [["absent/new.txt"], "there is no directory"],
])("--write-suppressions %j is refused before the run", ([name, ...flags], message) => {
  const path = join(scratchDirectory({ "notes.txt": "Dear Ada" }), name);
  const { values } = parseArguments(["--write-suppressions", path, ...flags], CHECK_FLAGS);
  expect(() => readSettings(values, { inputs: [], words: [] })).toThrow(message);
});

test("a run is clean with its suppressions, and new findings through the same glue are not", () => {
  const cwd = project({
    "heap.wasm": smallHeap({ names: false }),
    "glue.js": `import { readFileSync } from "node:fs";
      const { instance } = await WebAssembly.instantiate(readFileSync("heap.wasm"));
      export const call = (name) => instance.exports[name]();`,
    "app.js": `import { call } from "./glue.js"; const more = process.argv.length > 2;
      call("leak"); call("overflow");
      for (let i = 0; i < (more ? 3 : 2); i++) call("leak");
      if (more) call("leak");
      if (more) call("overflow");`,
  });
  expect(runChecked(cwd, ["app.js"], "--write-suppressions known.txt").stderr).toContain(
    "linmem: added 3 suppressions to known.txt",
  );
  const { stderr } = runChecked(cwd, ["app.js", "more"], "--json --suppressions known.txt");
  const { findings, suppressed } = JSON.parse(stderr);
  expect(findings.map(({ kind, stack }) => `${kind} ${stack.at(-1).line}`)).toEqual([
    "heap-overflow 5",
    "leak 3",
    "leak 4",
  ]);
  expect(suppressed).toBe(2);
  expect(runChecked(cwd, ["app.js"], "--suppressions known.txt").status).toBe(0);
});
