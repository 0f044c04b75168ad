// What each struct, union and enum is called.
//
//   struct point { … }                 point
//   typedef struct { … } Point         Point
//   struct a { struct { … } b; }       a.b
//   geometry::Point                    Point, unless another namespace has one too

import { MAX_DEPTH } from "../../layout/limits.js";
import { Attribute, Tag } from "./constants.js";
import type { DebugInfo, Entry } from "./entries.js";
import { dataMembers, isNameable, isRecordEntry, isTypedef, typeOf } from "./type-entries.js";

/** Types of Rust's and C++'s own libraries keep their paths, so they never take a user's name. */
const STANDARD_LIBRARY =
  /^(core|std|alloc|compiler_builtins|dlmalloc|hashbrown|libc|wasi|panic_abort|panic_unwind|unwind|addr2line|gimli|miniz_oxide|adler|object|memchr|rustc_demangle|__cxxabiv1)::/;

/** Whether a type is the language's own, or one that the compiler made up, such as `&str`. */
export function isBuiltIn(name: string): boolean {
  return STANDARD_LIBRARY.test(name) || /^([&*(<[]|dyn )|\{/.test(name);
}

export class TypeNames {
  /** Typedefs and full paths, each with the type that it names, and the typedef if it is one. */
  readonly aliases: [name: string, type: Entry, typedef?: Entry][] = [];
  /** For a type without a name of its own: the first typedef of it, or else the member that has it. */
  readonly namers = new Map<Entry, Entry>();
  readonly #pathsByName = new Map<string, Set<string>>();
  readonly #definitions = new Map<string, Entry>();

  constructor(info: DebugInfo) {
    const entries = [...info.entries.values()];
    for (const entry of entries) {
      if (isNameable(entry)) this.#addType(entry);
      if (isTypedef(entry)) this.#addTypedef(entry);
    }
    for (const member of entries.filter(isRecordEntry).flatMap(dataMembers))
      this.#addMember(member);
  }

  of(type: Entry, depth = 0): string {
    const { name } = type;
    if (name !== undefined) {
      const path = pathOf(type);
      return this.#pathsByName.get(name)?.size === 1 && !STANDARD_LIBRARY.test(path) ? name : path;
    }
    const namer = depth < MAX_DEPTH ? this.namers.get(type) : undefined;
    if (!namer) return "anonymous";
    if (isTypedef(namer)) return pathOf(namer);
    const outer = this.of(namer.parent!, depth + 1).replace(/\.anonymous$/, "");
    return `${outer}.${namer.name ?? "anonymous"}`;
  }

  /** Whether a program can refer to it by name, and not only through a member. */
  isTopLevel(type: Entry): boolean {
    // Rust describes each variant of an enum as a struct within it.
    const outer = type.parent!;
    const namer = this.namers.get(type);
    const isVariant =
      isRecordEntry(outer) && outer.children.some(({ tag }) => tag === Tag.variantPart);
    return !isVariant && (type.name !== undefined || (!!namer && isTypedef(namer)));
  }

  /** A unit that only declares a type may share a module with one that defines it. */
  definitionOf(type: Entry): Entry {
    return type.has(Attribute.declaration) ? (this.#definitions.get(pathOf(type)) ?? type) : type;
  }

  #addType(type: Entry): void {
    const { name } = type;
    if (name === undefined) return;
    const path = pathOf(type);
    if (!STANDARD_LIBRARY.test(path)) {
      this.#pathsByName.set(name, (this.#pathsByName.get(name) ?? new Set<string>()).add(path));
    }
    if (type.has(Attribute.declaration) || this.#definitions.has(path)) return;
    this.#definitions.set(path, type);
    if (path !== name) this.aliases.push([path, type]);
  }

  #addTypedef(typedef: Entry): void {
    const type = typeOf(typedef);
    if (!type || !isNameable(type) || typedef.name === undefined) return;
    this.aliases.push([pathOf(typedef), type, typedef]);
    if (type.name === undefined && !this.namers.has(type)) this.namers.set(type, typedef);
  }

  #addMember(member: Entry): void {
    let type = typeOf(member);
    for (let depth = 0; type?.tag === Tag.array && depth < MAX_DEPTH; depth++) type = typeOf(type);
    if (type && isNameable(type) && type.name === undefined && !this.namers.has(type))
      this.namers.set(type, member);
  }
}

export function pathOf(entry: Entry): string {
  let path = entry.name ?? "";
  for (let outer = entry.parent; outer?.parent; outer = outer.parent) {
    if (outer.tag !== Tag.namespace && !isRecordEntry(outer)) continue;
    // In a type unit, an enclosing class is only a reference to the unit that defines it.
    const name = outer.name ?? outer.target(Attribute.signature)?.name;
    if (name !== undefined) path = `${name}::${path}`;
  }
  return path;
}
