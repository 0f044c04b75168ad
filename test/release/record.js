// Records what a release offers. Usage: node test/release/record.js <its built checkout>

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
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
