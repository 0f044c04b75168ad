// Where a command gets a compiler's layouts from: a module or a C header.

import { layoutsOf, type Layouts } from "../binary/layouts.js";
import { WasmFile } from "../binary/sections.js";
import { InputError } from "../shell/command.js";
import { blamingFile, checkText, readInput } from "../shell/files.js";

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

interface HeaderArguments {
  readonly include?: string[];
  readonly define?: string[];
  readonly cc?: string;
  readonly "cc-flag"?: string[];
}

export function isHeader(path: string, given: HeaderArguments): boolean {
  if (/\.h$/i.test(path)) return true;
  const misplaced = Object.keys(HEADER_OPTIONS).find((name) => name in given);
  if (misplaced) throw new InputError(`--${misplaced} is for a .h file, and ${path} is not one`);
  return false;
}

export async function readTypes(path: string, given: HeaderArguments): Promise<Layouts> {
  const bytes = readInput(path);
  if (!isHeader(path, given)) return blamingFile(path, () => layoutsOf(new WasmFile(bytes)));
  checkText(path, bytes);
  const { readHeader } = await import("../header/index.js");
  const { include, define, cc: compiler, "cc-flag": flags } = given;
  return blamingFile(path, () => readHeader(path, { include, define, compiler, flags }));
}
