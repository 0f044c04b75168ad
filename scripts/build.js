// Builds `dist/`: the host first, because the built-in module is compiled with its transforms.

import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildEmbeddedInspector, buildInspector } from "./build-inspector.js";
import { buildStandalone } from "./build-standalone.js";
import { bundleEntry } from "./bundle-entry.js";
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
  let code = `export const base64 = "${base64}";\n`;
  if (existsSync(`${output}.map`)) {
    const map = JSON.parse(readFileSync(`${output}.map`));
    // The standard library's text is many times the size of the module.
    map.sourcesContent = map.sourcesContent.map((text, index) =>
      map.sources[index].includes("~lib/") ? null : text,
    );
    code += `export const sourceMap = ${JSON.stringify(JSON.stringify(map))};\n`;
  }
  writeFileSync(join(dirname(output), "embedded.js"), code);
}

linkSelf();
rmSync("dist", { recursive: true, force: true });
run("node_modules/typescript/bin/tsc");
embed("asconfig.json", "dist/sandbox/sandbox.wasm");
embed("assembly/shadow/asconfig.json", "dist/check/runtime/shadow.wasm");
embed("assembly/inspector/faults.json", "dist/inspector/scenes/faults.wasm");
embed("assembly/inspector/race/asconfig.json", "dist/inspector/race/race.wasm");
embed("assembly/inspector/race/in-arena.json", "dist/inspector/race/in-arena/race.wasm");
await bundleEntry();
await buildEmbeddedInspector();
await buildStandalone();
// Last, since it clears away the modules that were compiled for the inspector.
await buildInspector();

chmodSync("dist/cli/main.js", 0o755);
writeFileSync("dist/.stamp", "");
