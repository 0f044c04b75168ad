import { randomBytes } from "node:crypto";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const made = [];

export function removeScratchDirectories() {
  for (const path of made.splice(0)) rmSync(path, { recursive: true, force: true });
}

/** A new directory outside the checkout, holding `files`. It goes when the test file ends. */
export function scratchDirectory(files = {}) {
  // The cache rewrites this name in a module's strings, where the linker may have made its last
  // letters serve as another string too. So those never vary.
  const directory = join(tmpdir(), `linmem-${randomBytes(6).toString("hex")}-test`);
  mkdirSync(directory, { mode: 0o700 });
  made.push(directory);
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), contents);
  }
  return directory;
}
