// The files that a command is given.

import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { LinmemError, messageOf } from "../errors.js";
import { InputError } from "./command.js";

const FILE_PROBLEMS: Record<string, string | undefined> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "it is a directory, not a file",
  EACCES: "permission denied",
};

export async function readInput(path: string): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return await readFile(path);
  } catch (error) {
    throw new InputError(
      `${path}: ${FILE_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error)}`,
    );
  }
}

export function checkText(path: string, bytes: Uint8Array): void {
  if (!bytes.subarray(0, 4).includes(0)) return;
  throw new InputError(`${path}: not UTF-8 text; if it is UTF-16, save it as UTF-8`);
}

/** Runs `action`, naming the file in whatever the library finds wrong with it. */
export async function blamingFile<T>(path: string, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    throw error instanceof LinmemError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

/** The exports of a TypeScript or JavaScript file, which is run. */
export async function importDefinitions(path: string): Promise<Record<string, unknown>> {
  const bytes = await readInput(path);
  checkText(path, bytes);
  const { createJiti } = await import("jiti");
  // The alias lets definitions load where linmem is not installed beside them.
  const alias = { linmem: fileURLToPath(new URL("../index.js", import.meta.url)) };
  const jiti = createJiti(import.meta.url, { alias, fsCache: false, interopDefault: false });
  try {
    const exports = await jiti.import<Record<string, unknown>>(resolve(path));
    const { default: main } = exports;
    return { ...exports, ...(typeof main === "object" && main && !("kind" in main) ? main : {}) };
  } catch (error) {
    throw new InputError(`${path}: ${messageOf(error).replace(/\s*\n\s*/g, " ")}`);
  }
}
