// The name section. It is only a courtesy, so one that is corrupt gives what came before the damage.

import { ModuleError, attempt } from "../errors.js";
import { Reader } from "./reader.js";
import type { WasmFile } from "./sections.js";

export const NameKind = { module: 0, functions: 1, globals: 7 } as const;

export interface Names {
  readonly module?: string;
  readonly functions: ReadonlyMap<number, string>;
  readonly globals: ReadonlyMap<number, string>;
}

export function readNames(file: WasmFile): Names {
  const functions = new Map<number, string>();
  const globals = new Map<number, string>();
  let module: string | undefined;
  const reader = new Reader(file.custom("name") ?? new Uint8Array(), "the name section");
  attempt(ModuleError, () => {
    while (!reader.done) {
      const kind = reader.u8();
      const part = reader.part(reader.uleb());
      if (kind === NameKind.module) module = part.name();
      if (kind === NameKind.functions) part.vector(() => functions.set(part.uleb(), part.name()));
      if (kind === NameKind.globals) part.vector(() => globals.set(part.uleb(), part.name()));
    }
  });
  return { module, functions, globals };
}
