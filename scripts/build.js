// Builds `dist/`: the host first, because the built-in module is compiled with its transforms.

import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { linkSelf } from "./link-self.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function run(script) {
  const { status } = spawnSync(process.execPath, [script], { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

linkSelf();
rmSync("dist", { recursive: true, force: true });
run("node_modules/typescript/bin/tsc");
run("node_modules/assemblyscript/bin/asc.js");

// Embedded as text, the module loads the same way in Node, browsers, workers and bundlers.
const base64 = readFileSync("dist/sandbox/sandbox.wasm").toString("base64");
writeFileSync("dist/sandbox/embedded.js", `export const base64 = "${base64}";\n`);

chmodSync("dist/cli/main.js", 0o755);
writeFileSync("dist/.stamp", "");
