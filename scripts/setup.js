// Brings a checkout up to date: installs when the lock file has changed, builds when a source has.
// Each argument is a folder with a manifest of its own, to install as well.
// Progress goes to standard error, so `npm start -- --json` prints only its document.

import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { linkSelf } from "./link-self.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const BUILD_INPUTS = ["host", "assembly", "scripts", "asconfig.json", "tsconfig.json"];

function lastChange(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(stats.mtimeMs, ...readdirSync(path).map((name) => lastChange(join(path, name))));
}

function isStale(output, inputs) {
  return inputs.some((input) => lastChange(join(root, input)) > lastChange(join(root, output)));
}

function run(command, folder = ".") {
  console.error(`> ${command}`);
  const { status } = spawnSync(command, {
    cwd: join(root, folder),
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

function install(folder) {
  if (isStale(`${folder}/node_modules/.package-lock.json`, [`${folder}/package-lock.json`]))
    run("npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error", folder);
}

for (const folder of [".", ...process.argv.slice(2)]) install(folder);
linkSelf();
if (isStale("dist/.stamp", BUILD_INPUTS)) run("node scripts/build.js");
