// Correct programs that make hard use of the stack are silent, by every compiler and level.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { byClang, byEmcc } from "../check/differential/builds.js";
import { testSilence } from "../check/frames/compare.js";
import { randomProgram } from "../check/frames/random-programs.js";
import { EMSCRIPTENS, emcc } from "../support/emcc.js";
import { outputOf } from "../support/processes.js";
import { scratchDirectory } from "../support/scratch.js";
import { SEED } from "../support/seed.js";
import { tool } from "../support/tools.js";
import { NODES } from "./installed.js";
import { outline, runChecked } from "./run-checked.js";

const nodes = Object.values(NODES).slice(0, 2);
const sourceOf = (file) =>
  readFileSync(new URL(`../check/frames/${file}`, import.meta.url), "utf8");

const BUILDS = [
  ...["clang", "clang22"].flatMap((compiler) => [
    ...["-O0 -g", "-O0 -gdwarf-5", "-O0 -s", "-O1 -g", "-O3"].map((each) =>
      byClang(compiler, each),
    ),
    ...["-O2", "-Oz -s"].map((flags) => byClang(compiler, flags, { wasmOpt: true })),
  ]),
  ...EMSCRIPTENS.flatMap((compiler) => ["-O0 -g", "-O3"].map((each) => byEmcc(compiler, each))),
];
for (const [index, build] of BUILDS.entries()) {
  const seed = SEED + 100 + index;
  testSilence(`random program ${seed}`, randomProgram(seed), build, nodes);
}

for (const build of [
  byClang("clang", "-O0 -g"),
  byClang("clang22", "-O0 -g"),
  byClang("clang22", "-O2", { wasmOpt: true }),
])
  testSilence("stb's libraries", sourceOf("libraries.c"), build, nodes);

const DRIVER = `
  const wasmBinary = require("fs").readFileSync(__dirname + "/main.wasm");
  require("./main.js")({ wasmBinary, arguments: process.argv.slice(2) });`;

const WAYS = {
  longjmp: ["-DJUMPS"],
  "an exception through JavaScript": ["-DTHROWS", "-fexceptions"],
  "a WebAssembly exception": ["-DTHROWS", "-fwasm-exceptions"],
  Asyncify: ["-sASYNCIFY"],
};
/** For exceptions, Emscripten 4 would first have to build its C++ libraries twice more. */
const UNWINDINGS = [
  ...Object.keys(WAYS).map((way) => ["emcc", way]),
  ...["longjmp", "Asyncify"].map((way) => ["emcc4", way]),
];
for (const [compiler, way] of UNWINDINGS)
  for (const level of ["-O0", "-O2"])
    test.concurrent.skipIf(!tool(compiler))(
      `frames that ${way} leaves raise nothing by ${compiler} ${level}, and a later overflow is found`,
      async ({ expect }) => {
        const cwd = scratchDirectory({ "main.cpp": sourceOf("unwinding.cpp"), "run.cjs": DRIVER });
        await emcc(cwd, "main.cpp", [level, "-g", "-w", ...WAYS[way]], compiler);
        const script = join(cwd, "run.cjs");
        for (const node of nodes) {
          const { stdout, report } = await runChecked(node, script);
          expect(outline(report.findings)).toEqual([]);
          expect(stdout).toBe(await outputOf([node, script]));
          const { findings } = (await runChecked(node, script, "overflow")).report;
          expect(findings.map(({ kind }) => kind)).toContain("stack-buffer-overflow");
        }
      },
    );
