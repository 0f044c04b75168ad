// Where a command gets a compiler's layouts from: a module, or C or C++ headers.

import { layoutsOf, type Layouts } from "../binary/layouts.js";
import { WasmFile } from "../binary/sections.js";
import { ModuleError } from "../errors.js";
import type { HeaderOptions } from "../header/options.js";
import type { Declarations } from "../layout/declarations.js";
import { InputError } from "../shell/command.js";
import { blamingFile, checkText, readModule } from "../shell/files.js";

export const HEADER_OPTIONS = {
  include: { type: "string", short: "I", multiple: true },
  define: { type: "string", short: "D", multiple: true },
  cc: { type: "string" },
  "cc-flag": { type: "string", multiple: true },
} as const;

export const HEADER_HELP = `For a header:
  -I DIR, --include DIR     a directory of headers
  -D NAME, --define NAME    a macro, as NAME or NAME=VALUE
  --cc PATH                 the clang or emcc to run
  --cc-flag=ARG             any other argument for it, such as --cc-flag=--target=wasm64`;

export interface HeaderArguments {
  readonly include?: string[];
  readonly define?: string[];
  readonly cc?: string;
  readonly "cc-flag"?: string[];
}

export function hasHeaderExtension(path: string): boolean {
  return /\.(h|hpp|hh|hxx|h\+\+)$/i.test(path);
}

export function isHeader(path: string, given: HeaderArguments): boolean {
  if (hasHeaderExtension(path)) return true;
  const misplaced = Object.keys(HEADER_OPTIONS).find((name) => name in given);
  if (misplaced) throw new InputError(`--${misplaced} is for a .h file, and ${path} is not one`);
  return false;
}

export async function readTypes(path: string, given: HeaderArguments): Promise<Layouts> {
  if (isHeader(path, given)) return (await readHeaderTypes([path], given)).layouts;
  const bytes = readModule(path);
  return blamingFile(path, () => layoutsOf(new WasmFile(bytes)));
}

export async function readHeaderTypes(
  paths: readonly string[],
  given: HeaderArguments,
): Promise<{ target: string; layouts: Layouts }> {
  const { readHeaderLayouts } = await import("../header/layouts.js");
  return readHeaders(paths, given, readHeaderLayouts);
}

export async function readHeaderDeclarations(
  paths: readonly string[],
  given: HeaderArguments,
): Promise<Declarations> {
  const { readDeclarations } = await import("../header/declarations.js");
  return readHeaders(paths, given, readDeclarations);
}

function readHeaders<T>(
  paths: readonly string[],
  { include, define, cc: compiler, "cc-flag": flags }: HeaderArguments,
  read: (paths: readonly string[], options: HeaderOptions) => Promise<T>,
): Promise<T> {
  for (const path of paths) checkText(path);
  return blamingFile(paths.join(", "), () =>
    read(paths, { include, define, compiler, flags }).catch((error: unknown) => {
      if (!(error instanceof ModuleError)) throw error;
      throw new ModuleError(error.code, error.message + hintFor(error), error.details);
    }),
  );
}

function hintFor({ code, details: { missing, needsEmscripten } }: ModuleError): string {
  if (code === "NO_LAYOUTS") return "; for functions, handles and macros, use linmem bindings";
  if (needsEmscripten) return `; ${needsEmscripten} needs Emscripten's headers: try --cc emcc`;
  return missing ? `; name the directory that has ${missing} with -I` : "";
}
