// Builds `dist/`: the host first, because the built-in module is compiled with its transforms.

import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { linkSelf } from "./link-self.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function run(...command) {
  const { status } = spawnSync(process.execPath, command, { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/** Embedded as text, a module loads the same way in Node, browsers, workers and bundlers. */
function embed(config, output) {
  run("node_modules/assemblyscript/bin/asc.js", "--config", config);
  const base64 = readFileSync(output).toString("base64");
  writeFileSync(join(dirname(output), "embedded.js"), `export const base64 = "${base64}";\n`);
}

linkSelf();
rmSync("dist", { recursive: true, force: true });
run("node_modules/typescript/bin/tsc");
embed("asconfig.json", "dist/sandbox/sandbox.wasm");
embed("assembly/shadow/asconfig.json", "dist/check/runtime/shadow.wasm");

chmodSync("dist/cli/main.js", 0o755);
writeFileSync("dist/.stamp", "");
