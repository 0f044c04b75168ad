import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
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
  const directory = mkdtempSync(join(tmpdir(), "linmem-"));
  made.push(directory);
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), contents);
  }
  return directory;
}
