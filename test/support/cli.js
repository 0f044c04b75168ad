import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { BRIEF_RUN } from "./processes.js";
import { ROOT } from "./scratch.js";

/** Runs the command, and returns `{ status, stdout, stderr }`. */
export function linmem(args, { env, ...options } = {}) {
  const plain = { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, ...env };
  const command = [...BRIEF_RUN, join(ROOT, "dist/cli/main.js"), ...args];
  return spawnSync(process.execPath, command, {
    encoding: "utf8",
    env: plain,
    maxBuffer: 1 << 28,
    ...options,
  });
}
