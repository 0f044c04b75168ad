// Builds `dist/`: the host first, because the built-in module is compiled with its transforms.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildEmbeddedInspector, buildInspector } from "./build-inspector.js";
import { buildStandalone } from "./build-standalone.js";
import { bundleEntry } from "./bundle-entry.js";
import { linkSelf } from "./link-self.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** `npm run typecheck` checks the types. Without that, tsc takes a third of the time. */
async function compileHost() {
  const tsc = ["node_modules/typescript/bin/tsc", "--noCheck"];
  const [status] = await once(spawn(process.execPath, tsc, { stdio: ["ignore", 2, 2] }), "close");
  if (status !== 0) process.exit(status ?? 1);
}

/** Embedded as text, a module loads the same way in Node, browsers, workers and bundlers. */
async function embed(config, output) {
  const { default: asc } = await import("assemblyscript/asc");
  const { error } = await asc.main(["--config", config], { stderr: process.stderr });
  if (error) throw error;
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
// The shadow's module needs no transform, so it does not wait for the host.
await Promise.all([
  compileHost(),
  embed("assembly/shadow/asconfig.json", "dist/check/runtime/shadow.wasm"),
]);
await embed("asconfig.json", "dist/sandbox/sandbox.wasm");
await embed("assembly/inspector/faults.json", "dist/inspector/scenes/faults.wasm");
await embed("assembly/inspector/race/asconfig.json", "dist/inspector/race/race.wasm");
await embed("assembly/inspector/race/in-arena.json", "dist/inspector/race/in-arena/race.wasm");
await bundleEntry();
await buildEmbeddedInspector();
await buildStandalone();
// Last, since it clears away the modules that were compiled for the inspector.
await buildInspector();

chmodSync("dist/cli/main.js", 0o755);
writeFileSync("dist/.stamp", "");
