// Imports for a module that is run without its own host.

import { ValueType, readImports, type Import } from "./imports.js";
import type { WasmFile } from "./sections.js";

type FunctionSource = (module: string, name: string) => CallableFunction;

/** Memories, tables and globals are new and empty. Functions come from `functionFor`. */
export function standIns(file: WasmFile, functionFor: FunctionSource): WebAssembly.Imports {
  const imports = Object.create(null) as WebAssembly.Imports;
  for (const wanted of readImports(file)) {
    const group = (imports[wanted.module] ??= Object.create(null) as WebAssembly.ModuleImports);
    group[wanted.name] ??= standIn(wanted, functionFor);
  }
  return imports;
}

function standIn(wanted: Import, functionFor: FunctionSource): WebAssembly.ImportValue {
  switch (wanted.kind) {
    case "memory":
      return new WebAssembly.Memory(wanted.limits);
    case "table":
      return new WebAssembly.Table({
        ...wanted.limits,
        element: nameOfType(wanted.element) as "anyfunc",
      });
    case "global":
      return new WebAssembly.Global({
        value: nameOfType(wanted.type) as "i32",
        mutable: wanted.mutable,
      });
    default:
      return functionFor(wanted.module, wanted.name);
  }
}

export function nameOfType(code: number): string | undefined {
  return Object.entries(ValueType).find(([, value]) => value === code)?.[0];
}
