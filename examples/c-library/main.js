// Builds the library and its TypeScript bindings into build/, then runs shop.ts.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createJiti } from "jiti";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
mkdirSync("build", { recursive: true });

const clang = process.env.LINMEM_CLANG || "clang";
const flags = [
  "--target=wasm32-wasi",
  // Newer compilers prefer the name wasm32-wasip1, under which older C libraries are not found.
  "-Wno-deprecated",
  // A library with no main, which exports each function that is not static.
  "-nostartfiles",
  "-fvisibility=default",
  "-Wl,--no-entry,--export-dynamic",
  // So that it can take a JavaScript function, and survive one that throws.
  "-mmutable-globals",
  "-Wl,--export-table,--growable-table,--export=__stack_pointer",
];
const { error, status } = spawnSync(
  clang,
  [...flags, "inventory.c", "-o", "build/inventory.wasm"],
  {
    stdio: "inherit",
  },
);
if (status !== 0) {
  console.error(error ? `Cannot run ${clang} (${error.code}).` : `${clang} failed.`);
  console.error("This example needs clang with lld and wasi-libc, on PATH or in LINMEM_CLANG.");
  process.exit(1);
}

// The same as `npx linmem bindings inventory.h --out build/inventory.ts`.
const linmem = fileURLToPath(new URL("cli/main.js", import.meta.resolve("linmem")));
const args = ["bindings", "inventory.h", "--out", "build/inventory.ts", "--cc", clang];
execFileSync(process.execPath, [linmem, ...args], { stdio: "pipe" });

// Node 20 cannot run TypeScript by itself.
await createJiti(import.meta.url).import("./shop.ts");
