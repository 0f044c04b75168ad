// A module arrives as bytes. Its file, if that can be found, gives it a name and a source map.

import { readFileSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import type { WasmFile } from "../binary/sections.js";
import type { NamedAllocator } from "./allocator-flag.js";
import { unlocatedName, type Origin } from "./names.js";
import type { Source } from "./patch.js";

/** `named` are files that the user has pointed out. */
export function originOf(
  file: WasmFile,
  { callers, url }: Source,
  named: readonly NamedAllocator[],
): Origin {
  const given = named.find(({ bytes }) => bytes && Buffer.compare(bytes, file.bytes) === 0)?.module;
  if (given) return { name: basename(given), path: resolve(given) };
  const scripts = callers.flatMap(({ file = "" }) => (isAbsolute(file) ? [file] : []));
  for (const directory of new Set([...scripts.map(dirname), process.cwd()])) {
    const path = findCopy(file.bytes, directory, scripts);
    if (path) return { name: basename(path), path };
  }
  const fetched = url?.startsWith("http") ? basename(new URL(url).pathname) : "";
  return { name: fetched || unlocatedName(file, scripts[0]) };
}

/** A package may ship one module under several names. That of the script that loads it comes first. */
function findCopy(bytes: Uint8Array, directory: string, scripts: string[]): string | undefined {
  const namesakes = scripts.map((script) => script.replace(/\.\w+$/, ".wasm"));
  try {
    return readdirSync(directory)
      .filter((name) => name.endsWith(".wasm"))
      .map((name) => join(directory, name))
      .filter((path) => statSync(path, { throwIfNoEntry: false })?.size === bytes.length)
      .sort((a, b) => Number(namesakes.includes(b)) - Number(namesakes.includes(a)))
      .find((path) => readFileSync(path).equals(bytes));
  } catch {
    // A directory that cannot be read only costs the module its file name.
    return undefined;
  }
}
