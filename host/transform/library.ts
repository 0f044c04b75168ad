// Tells linmem's own AssemblyScript files from the user's.

import { realpathSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Program, Source } from "assemblyscript";

const PACKAGE_PATH = "~lib/linmem/assembly/";
const DIRECTORY = fileURLToPath(new URL("../../assembly", import.meta.url));

/** The path of a source within `assembly/`, such as `repr/slice`, if it is one of linmem's. */
export function libraryPath(source: Source, baseDir: string): string | undefined {
  const { internalPath, normalizedPath } = source;
  if (internalPath.startsWith(PACKAGE_PATH)) return internalPath.slice(PACKAGE_PATH.length);
  if (internalPath.startsWith("~lib/")) return undefined;
  // Imported by a relative path, as the built-in module does.
  const path = relative(DIRECTORY, realPath(resolve(baseDir, normalizedPath)));
  const isInside = !path.startsWith("..") && resolve(DIRECTORY, path) !== path;
  return isInside ? path.replaceAll(sep, "/").replace(/\.ts$/, "") : undefined;
}

/**
 * Adds a file of `assembly/` to a program, unless the program imports it. Returns what the internal
 * paths of that copy of the library begin with.
 */
export function includeLibrary(program: Program, baseDir: string, path: string): string {
  const imported = program.sources.find((source) => libraryPath(source, baseDir) === path);
  if (imported) return imported.internalPath.slice(0, -path.length);
  const importer = `~lib/linmem-${path.replaceAll("/", "-")}.ts`;
  program.parser.parseFile(`import "linmem/assembly/${path}";`, importer, false);
  return PACKAGE_PATH;
}

/** Sources given to asc as strings have no file. */
function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
