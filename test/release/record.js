// Records what a release offers. It needs clang. Usage: node test/release/record.js <its built checkout>

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { flagsOf, manifestOf, surfaceOf } from "./surface.js";
import { programOf } from "./write-program.js";

const root = resolve(process.argv[2] ?? ".");
const commit = execFileSync("git", ["rev-parse", "--short", "HEAD"], {
  cwd: root,
  encoding: "utf8",
});
const folder = join(fileURLToPath(new URL(".", import.meta.url)), "recorded", commit.trim());
const entries = Object.entries(manifestOf(root).exports).flatMap(([path, { types }]) =>
  types ? [[`linmem${path.slice(1)}`, types]] : [],
);

function save(name, object) {
  const lines = Object.entries(object).map((pair) => pair.map((each) => JSON.stringify(each)));
  writeFileSync(join(folder, name), `{\n${lines.map((pair) => pair.join(": ")).join(",\n")}\n}\n`);
}

mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, "types.ts"), programOf(root, Object.fromEntries(entries)));
save("surface.json", await surfaceOf(root));
save("flags.json", flagsOf(root));

const header = join(root, "test/bindings/shapes.h");
const command = [join(root, "dist/cli/main.js"), "bindings", header];
execFileSync(process.execPath, [...command, "--out", join(folder, "lib.ts")]);
// What a release refused, a later one may accept.
const usage = readFileSync(join(root, "test/bindings/usage.ts"), "utf8");
const accepted = usage.replace(/^\/\/ It is .*\n+|^ *\/\/ @ts-expect-error.*\n.*\n/gm, "");
writeFileSync(join(folder, "usage.ts"), accepted);
