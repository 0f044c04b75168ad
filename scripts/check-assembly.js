// Type-checks `assembly/` with asc, in each configuration that selects different code, and then the
// examples. asc checks only what it compiles, so the generic parts are covered by the tests that
// instantiate them.

import { existsSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import asc from "assemblyscript/asc";

const CONFIGURATIONS = [
  [],
  ["--runtime", "minimal"],
  ["--disable", "simd"],
  ["--enable", "threads"],
  ["--config", "assembly/shadow/asconfig.json"],
  ["--config", "assembly/inspector/faults.json"],
  ["--config", "assembly/inspector/race/asconfig.json"],
  ["--config", "assembly/inspector/race/in-arena.json"],
  [
    "--config",
    "assembly/inspector/race/in-arena.json",
    "--debug",
    "--transform",
    "linmem/tracking",
  ],
];
const EXAMPLE_ENTRY = "assembly/index.ts";

const examples = readdirSync("examples")
  .map((name) => resolve("examples", name))
  .filter((folder) => existsSync(`${folder}/${EXAMPLE_ENTRY}`))
  .map((folder) => [EXAMPLE_ENTRY, "--baseDir", folder, "--transform", "linmem/transform"]);

for (const flags of [...CONFIGURATIONS, ...examples]) {
  const { error } = await asc.main(["--noEmit", ...flags], { stderr: process.stderr });
  if (error) process.exit(1);
}
