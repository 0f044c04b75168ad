import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { blocksOf } from "../docs/markdown.js";
import { BRIEF_RUN } from "./processes.js";
import { ROOT } from "./scratch.js";

/** Runs the `main.js` of an example's folder, and returns `{ status, stdout, stderr }`. */
export function runExample(folder, env = {}) {
  const args = [...BRIEF_RUN, join(folder, "main.js")];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: ROOT,
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
  return { status, stdout, stderr };
}

/** The output that an example's README shows. */
export function promisedOutput(folder) {
  const readme = readFileSync(join(ROOT, folder, "README.md"), "utf8");
  return blocksOf(readme).find(({ language }) => language === "text").code;
}
