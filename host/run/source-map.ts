// Finds a module's source map on the disk. A URL is never fetched: only its file name is used.

import { readFileSync } from "node:fs";
import { dirname, posix, resolve } from "node:path";
import type { WasmFile } from "../binary/sections.js";
import { sourceMapUrl } from "../binary/symbols.js";
import { isFile } from "../shell/files.js";

/** A scheme, or a host that Windows would reach over the network. */
const REMOTE = /^([a-z][a-z\d+.-]*:|[\\/]{2})/i;

/** The names that the module's source map may have, relative to the module. The likeliest is first. */
export function sourceMapNames(file: WasmFile, moduleName: string): string[] {
  const url = sourceMapUrl(file)?.replace(/[?#].*/s, "");
  const named = url ? [...(REMOTE.test(url) ? [] : [url]), posix.basename(url)] : [];
  return [...named.filter((name) => !REMOTE.test(name)), `${moduleName}.map`];
}

/** The text of the first such file that holds a source map. */
export function findSourceMap(file: WasmFile, modulePath: string): string | undefined {
  return sourceMapNames(file, resolve(modulePath))
    .map((name) => readSourceMap(resolve(dirname(modulePath), name)))
    .find((text) => text !== undefined);
}

export function isSourceMap(text: string): boolean {
  try {
    return (JSON.parse(text) as { version?: unknown }).version === 3;
  } catch {
    return false;
  }
}

function readSourceMap(path: string): string | undefined {
  if (!isFile(path)) return undefined;
  try {
    const text = new TextDecoder().decode(readFileSync(path));
    return isSourceMap(text) ? text : undefined;
  } catch {
    // Nobody asked for this file, so one that cannot be read only costs the frames their lines.
    return undefined;
  }
}
