// The files that a command is given. Whatever is wrong with one becomes a line that names it.

import { constants } from "node:buffer";
import { existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import util from "node:util";
import { HEADER_SIZE, checkHeader, checkSections } from "../binary/sections.js";
import { LinmemError, messageOf } from "../errors.js";
import { approve, type Approved, type Claim, type OutputKind } from "../files/outputs.js";
import { encodingOf, withFile, type InputFile } from "../files/read.js";
import { appendTo, ignoringSignals, writeTo, type Parts } from "../files/write.js";
import { InputError } from "./command.js";

/** Engines stop at 1 GiB, but a file that holds only debug information may be larger. */
const MAX_MODULE_SIZE = 2 ** 31 - 1;
const TEXT_START = 4;

const FILE_PROBLEMS: Record<string, string | undefined> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "it is a directory, not a file",
  EBADF: "it is not open for writing",
};

export function readModule(path: string): Uint8Array<ArrayBuffer> {
  return reading(path, (file) => file.read(0, moduleSize(file)));
}

/** For a module that the browser will read. */
export function checkModule(path: string): void {
  reading(path, moduleSize);
}

/** UTF-8, or UTF-16 with a byte-order mark, which is what PowerShell writes. */
export function readText(path: string): string {
  return reading(path, (file) => {
    const start = file.read(0, TEXT_START);
    const encoding = encodingOf(start);
    if (encoding === "utf-8") checkUtf8(start);
    return new TextDecoder(encoding).decode(
      file.read(0, sizeWithin(file, constants.MAX_STRING_LENGTH, "text")),
    );
  });
}

/** For a file that a compiler or a loader will read. */
export function checkText(path: string): void {
  reading(path, (file) => checkUtf8(file.read(0, TEXT_START)));
}

export function reading<T>(path: string, read: (file: InputFile) => T): T {
  try {
    return withFile(path, read);
  } catch (error) {
    throw new InputError(`${path}: ${problemOf(error)}`);
  }
}

/** Runs `action`, naming the file in whatever the library or the system finds wrong with it. */
export async function blamingFile<T>(path: string, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof LinmemError) && !isSystemError(error)) throw error;
    throw new InputError(`${path}: ${problemOf(error)}`);
  }
}

/** Refuses an output now, and not after a long run. */
export function checkOutput(
  flag: string,
  path: string,
  kind: OutputKind,
  inputs?: readonly Claim[],
  outputs?: readonly Claim[],
): Approved {
  try {
    return approve(path, kind, inputs, outputs);
  } catch (error) {
    throw new InputError(`${flag} ${path}: ${writingProblem(path, error)}`);
  }
}

/** The rule is applied again, since the run may have put another file there. */
export function writeOutput(path: string, kind: OutputKind, parts: Parts): void {
  try {
    const destination = approve(path, kind);
    if (kind === "suppressions") appendTo(destination, parts);
    else writeTo(destination, parts, ignoringSignals);
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${writingProblem(path, error)}`);
  }
}

export function isDirectory(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** The system's words, without the name of its call or of a temporary file. */
export function problemOf(error: unknown): string {
  if (!isSystemError(error)) return messageOf(error);
  const { code = "", errno = 0, message } = error;
  // Deno and Bun may lack the table.
  return FILE_PROBLEMS[code] ?? util.getSystemErrorMap?.().get(errno)?.[1] ?? message;
}

function writingProblem(path: string, error: unknown): string {
  const isLost = isSystemError(error) && !isDirectory(dirname(path)) && error.code !== "EACCES";
  return isLost ? `there is no directory ${dirname(path)}` : problemOf(error);
}

function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}

/** Refuses what is no module before more than a few of its bytes have been read. */
function moduleSize(file: InputFile): number {
  checkHeader(file.read(0, HEADER_SIZE));
  const size = sizeWithin(file, MAX_MODULE_SIZE, "a module");
  checkSections(size, (start, end) => file.read(start, end));
  return size;
}

function sizeWithin(file: InputFile, limit: number, what: string): number {
  const size = file.measure(limit);
  if (size <= limit) return size;
  throw new InputError(`too large for ${what}: it has more than ${limit} bytes`);
}

function checkUtf8(start: Uint8Array): void {
  if (start.includes(0)) throw new InputError("not UTF-8 text; if it is UTF-16, save it as UTF-8");
}
