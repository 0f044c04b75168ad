// The exports of an AssemblyScript module, as linmem/transform recorded them.

import type { Declaration, Declarations } from "../layout/declarations.js";
import { isRecord, type Layout } from "../layout/model.js";
import { integerValue } from "../layout/scalars.js";
import { fit } from "./dwarf/leaf-types.js";
import { isIncidental, isToolchainExport, readExports, readGlobalValues } from "./exports.js";
import { readMemories } from "./imports.js";
import type { Recorded } from "./layout-section.js";
import { typesIn, type RecordedExport } from "./recorded-exports.js";
import type { WasmFile } from "./sections.js";

const TOO_OLD =
  "the module does not record its exports: rebuild it with this version of linmem/transform";
const UNSEEN = "linmem/transform did not see it in the source";
const GLOBAL = "it is a WebAssembly global, and not a variable in memory";

export function recordedDeclarations(file: WasmFile, { layouts, exports }: Recorded): Declarations {
  const actual = new Map(readExports(file).map((each) => [each.name, each]));
  const globals = readGlobalValues(file);
  const declare = (item: RecordedExport): Declaration[] => {
    if (item.kind === "type" || item.kind === "unbound") return [item];
    const exported = actual.get(item.name);
    // A tool that ran later may have dropped it.
    if (!exported || (item.kind === "function" && exported.kind !== "function")) return [];
    if (item.kind !== "constant") return [item];
    const { type, ...named } = item;
    const value = constantValue(
      type,
      exported.kind === "global" ? globals[exported.index] : undefined,
    );
    return value === undefined ? [] : [{ ...named, value }];
  };
  const declared = (exports ?? []).flatMap(declare);

  const known = new Set(declared.map(({ name }) => name));
  const unbound = [...actual.values()].flatMap(({ name, kind }): Declaration[] => {
    if (known.has(name) || isToolchainExport(name) || isIncidental(name)) return [];
    if (kind === "function") return [{ kind: "unbound", name, reason: exports ? UNSEEN : TOO_OLD }];
    // asc exports each member of an enum as a global, such as `Color.Red`.
    return kind === "global" && !name.includes(".")
      ? [{ kind: "unbound", name, reason: GLOBAL }]
      : [];
  });

  const types = new Map(layouts.map((type) => [type.name, type]));
  for (const type of enumsWithin([...layouts, ...(exports ?? []).flatMap(typesIn)]))
    if (!types.has(type.name)) types.set(type.name, type);
  for (const { kind, name } of declared) if (kind === "type") types.delete(name);
  const typeItems = [...types].map(([name, type]): Declaration => ({ kind: "type", name, type }));
  const architecture = readMemories(file)[0]?.is64 ? "wasm64" : "wasm32";
  return {
    target: `AssemblyScript (${architecture})`,
    items: [...typeItems, ...declared, ...unbound],
  };
}

function constantValue(
  type: Layout,
  stored: number | bigint | undefined,
): number | bigint | boolean | undefined {
  if (type.kind !== "scalar" || stored === undefined) return undefined;
  if (typeof stored === "number") return stored;
  return type.encoding === "bool" ? stored !== 0n : integerValue(type, fit(type, stored));
}

function enumsWithin(roots: readonly Layout[]): Layout[] {
  const reached = new Set(roots);
  // The loop also visits what it adds.
  for (const type of reached) {
    if (isRecord(type)) type.fields.forEach((field) => reached.add(field.type));
    if (type.kind === "array") reached.add(type.element);
    if (type.kind === "pointer" && type.target) reached.add(type.target);
  }
  return [...reached].filter(({ kind }) => kind === "enum");
}
