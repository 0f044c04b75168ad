// The types and enumerators that go with a module's functions and variables: those that they reach,
// and the others of the same source files.

import type { Declaration } from "../../layout/declarations.js";
import { Attribute, ParameterTag, Tag } from "./constants.js";
import type { DebugInfo, Entry } from "./entries.js";
import { isRust } from "./leaf-types.js";
import { originsOf } from "./origins.js";
import type { SourceFiles } from "./source-files.js";
import {
  adjustedTypeOf,
  isAdjustment,
  isNameable,
  isPointer,
  isRecordEntry,
  isTypedef,
  typeOf,
} from "./type-entries.js";
import { isBuiltIn, pathOf } from "./type-names.js";
import type { DwarfTypes } from "./types.js";

/** A declaration, and the entry that gives its place in the source. */
export interface Described {
  readonly entry: Entry;
  readonly item: Declaration;
}

/** The children whose types are part of their parent's. */
const PARTS: readonly number[] = [
  Tag.member,
  Tag.inheritance,
  Tag.variantPart,
  Tag.variant,
  ParameterTag.formal,
];

export function declaredTypes(
  roots: readonly Entry[],
  { info, types, files }: { info: DebugInfo; types: DwarfTypes; files: SourceFiles },
): Described[] {
  const reached = reach(roots.flatMap(originsOf), types);
  const ownFiles = new Set(
    [...roots, ...[...reached].filter(isNameable)].map((each) => files.ownFileOf(each)),
  );
  ownFiles.delete(undefined);
  const neighbours = [...info.entries.values()].filter(
    (entry) =>
      (isNameable(entry) || isTypedef(entry)) &&
      isGlobal(entry) &&
      ownFiles.has(files.fileOf(entry)),
  );
  const all = [...reach([...reached, ...neighbours], types)];
  // Pointers resolve on first use, and a bad one should fail now.
  for (const entry of all) if (isPointer(entry)) types.layoutOf(adjustedTypeOf(entry));

  const named = new Map<string, Described>();
  const add = (entry: Entry, name: string, type: Entry | undefined): void => {
    if (named.has(name) || isBuiltIn(name)) return;
    named.set(name, { entry, item: { kind: "type", name, type: types.layoutOf(type) } });
  };
  for (const entry of all) {
    if (isNameable(entry) && types.names.isTopLevel(entry) && !isBuiltIn(pathOf(entry)))
      add(entry, types.layoutOf(entry).name, entry);
  }
  for (const entry of all) {
    if (isTypedef(entry) && isWorthNaming(entry, files))
      add(entry, pathOf(entry), isAdjustment(entry) ? entry : adjustedTypeOf(entry));
  }
  return [...named.values(), ...enumerators(all, types)];
}

function reach(roots: readonly Entry[], { names }: DwarfTypes): Set<Entry> {
  const reached = new Set(
    roots.map((each) => (isNameable(each) ? names.definitionOf(each) : each)),
  );
  // The loop also visits what it adds.
  for (const entry of reached) {
    const type = entry.target(Attribute.type);
    const defined = type?.target(Attribute.signature) ?? type;
    if (defined) reached.add(isNameable(defined) ? names.definitionOf(defined) : defined);
    for (const child of entry.children) if (PARTS.includes(child.tag)) reached.add(child);
  }
  return reached;
}

function isGlobal({ parent }: Entry): boolean {
  return !parent?.parent || parent.tag === Tag.namespace;
}

/** Of the C library's typedefs, `FILE` says something and `uint32_t` does not. */
function isWorthNaming(typedef: Entry, files: SourceFiles): boolean {
  const type = typeOf(typedef);
  if (!type || typedef.name === undefined || isRecordEntry(typedef.parent!)) return false;
  if (files.ownFileOf(typedef) !== undefined) return true;
  return isNameable(type) || (isPointer(type) && typeOf(type)?.tag === Tag.subroutine);
}

/** Those that a program names without their enum. */
function enumerators(entries: readonly Entry[], types: DwarfTypes): Described[] {
  const found = new Map<string, Described>();
  for (const entry of entries) {
    if (entry.tag !== Tag.enumeration || entry.has(Attribute.enumClass) || isRust(entry)) continue;
    const type = types.layoutOf(entry);
    // C puts the enumerators of an enum within a struct in the file's scope, and C++ does not.
    if (type.kind !== "enum" || pathOf(entry).includes("::")) continue;
    for (const [name, value] of Object.entries(type.values)) {
      const known = found.get(name)?.item;
      if (!known) found.set(name, { entry, item: { kind: "constant", name, value } });
      else if (known.kind === "constant" && known.value !== value) {
        const reason = "it has different values in different source files";
        found.set(name, { entry, item: { kind: "unbound", name, reason } });
      }
    }
  }
  return [...found.values()];
}
