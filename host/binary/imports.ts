// What a module imports. `WebAssembly.Module.imports` leaves out the types.

import type { Reader } from "./reader.js";
import type { WasmFile } from "./sections.js";

export interface Limits {
  readonly initial: number;
  readonly maximum?: number;
  readonly shared: boolean;
  readonly is64: boolean;
}

export type Import = { readonly module: string; readonly name: string } & (
  | { readonly kind: "function" | "tag"; readonly typeIndex: number }
  | { readonly kind: "table"; readonly element: number; readonly limits: Limits }
  | { readonly kind: "memory"; readonly limits: Limits }
  | { readonly kind: "global"; readonly type: number; readonly mutable: boolean }
);

export const ValueType = {
  i32: 0x7f,
  i64: 0x7e,
  f32: 0x7d,
  f64: 0x7c,
  v128: 0x7b,
  anyfunc: 0x70,
  externref: 0x6f,
} as const;
/** Reference types that name a heap type after their first byte. */
const TYPED_REFERENCES = [0x63, 0x64];

export function readImports(file: WasmFile): Import[] {
  return file.items("import", (reader): Import => {
    const names = { module: reader.name(), name: reader.name() };
    switch (reader.u8()) {
      case 0:
        return { ...names, kind: "function", typeIndex: reader.uleb() };
      case 1:
        return {
          ...names,
          kind: "table",
          element: readValueType(reader),
          limits: readLimits(reader),
        };
      case 2:
        return { ...names, kind: "memory", limits: readLimits(reader) };
      case 3:
        return {
          ...names,
          kind: "global",
          type: readValueType(reader),
          mutable: reader.u8() === 1,
        };
      case 4:
        reader.u8();
        return { ...names, kind: "tag", typeIndex: reader.uleb() };
      default:
        throw reader.fail("has an import of an unknown kind");
    }
  });
}

/** Imported ones first. */
export function readMemories(file: WasmFile): Limits[] {
  return [
    ...readImports(file).flatMap((each) => (each.kind === "memory" ? [each.limits] : [])),
    ...file.items("memory", readLimits),
  ];
}

export function readLimits(reader: Reader): Limits {
  const flags = reader.u8();
  const initial = reader.uleb();
  const maximum = flags & 1 ? reader.uleb() : undefined;
  return { initial, maximum, shared: (flags & 2) !== 0, is64: (flags & 4) !== 0 };
}

export function readValueType(reader: Reader): number {
  const type = reader.u8();
  if (TYPED_REFERENCES.includes(type)) reader.sleb();
  return type;
}
