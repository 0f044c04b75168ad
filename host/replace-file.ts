import { closeSync, fsyncSync, openSync, realpathSync, renameSync } from "node:fs";
import { rmSync, statSync, writeFileSync } from "node:fs";

/** Replaces a file in one step: a reader, or a crash, finds all of the old or all of the new. */
export function replaceFile(path: string, parts: Iterable<string | Uint8Array>): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  // A rename would replace a pipe or a device, and not write to it.
  if (existing && !existing.isFile()) return write(path, parts, () => {});
  const target = existing ? realpathSync(path) : path;
  const draft = `${target}.${process.pid}.tmp`;
  try {
    write(draft, parts, fsyncSync);
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}

function write(
  path: string,
  parts: Iterable<string | Uint8Array>,
  finish: (file: number) => void,
): void {
  const file = openSync(path, "w");
  try {
    for (const part of parts) writeFileSync(file, part);
    finish(file);
  } finally {
    closeSync(file);
  }
}
