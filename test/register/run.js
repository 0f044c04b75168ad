import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { BRIEF_RUN } from "../support/processes.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";

/** A directory of ES modules that can import linmem and its development dependencies. */
export function project(files) {
  const directory = scratchDirectory({ "package.json": '{ "type": "module" }', ...files });
  symlinkSync(join(ROOT, "node_modules"), join(directory, "node_modules"), "junction");
  return directory;
}

export function runPlain(cwd, args, env = {}) {
  return spawnSync(process.execPath, [...BRIEF_RUN, ...args], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined, ...env },
    maxBuffer: 1 << 28,
  });
}

export function runChecked(cwd, args, flags = "") {
  return runPlain(cwd, ["--import", "linmem/register", ...args], { LINMEM_CHECK: flags });
}
