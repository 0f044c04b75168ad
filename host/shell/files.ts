// The files that a command is given.

import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { LinmemError, messageOf } from "../errors.js";
import { replaceFile } from "../replace-file.js";
import { InputError } from "./command.js";

const FILE_PROBLEMS: Record<string, string | undefined> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "it is a directory, not a file",
  EACCES: "permission denied",
};

export function readInput(path: string): Uint8Array<ArrayBuffer> {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`${path}: ${problemOf(error)}`);
  }
}

/** For a file that may be too large to read whole. */
export function checkReadable(path: string): void {
  try {
    const file = openSync(path, "r");
    try {
      readSync(file, new Uint8Array(1));
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw new InputError(`${path}: ${problemOf(error)}`);
  }
}

/** UTF-8, or UTF-16 with a byte-order mark, which is what PowerShell writes. */
export function readText(path: string): string {
  const bytes = readInput(path);
  const encoding = encodingOf(bytes);
  if (encoding === "utf-8") checkText(path, bytes);
  return new TextDecoder(encoding).decode(bytes);
}

export function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}

export function writeOutput(path: string, contents: string | Uint8Array): void {
  writing(path, () => replaceFile(path, [contents]));
}

export function writing(path: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${problemOf(error)}`);
  }
}

export function isDirectory(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

function problemOf(error: unknown): string {
  return FILE_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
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
