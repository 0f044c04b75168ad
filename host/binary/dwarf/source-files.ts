// Where in the source an entry is declared.

import { Attribute } from "./constants.js";
import type { Entry, Unit } from "./entries.js";
import { readLineHeader } from "./line-header.js";
import { holderOf } from "./origins.js";

/** DWARF does not mark system headers. These are the folders of wasi-libc, Emscripten and clang. */
const SYSTEM_FOLDER =
  /(^|\/)(sysroot|bits|include\/wasm(32|64)-[\w-]+|lib\/clang|c\+\+\/v1|system\/(lib|include)|dlmalloc|libc-(top|bottom)-half)\//;

export class SourceFiles {
  readonly #lists = new Map<Unit, readonly string[]>();

  of(unit: Unit): readonly string[] {
    if (!this.#lists.has(unit))
      this.#lists.set(unit, readLineHeader(unit)?.files.map(normalise) ?? []);
    return this.#lists.get(unit)!;
  }

  fileOf(entry: Entry): string | undefined {
    const holder = holderOf(entry, Attribute.file);
    return holder && this.of(holder.unit)[holder.number(Attribute.file) ?? -1];
  }

  /** Undefined also for a file of the toolchain's. */
  ownFileOf(entry: Entry): string | undefined {
    const file = this.fileOf(entry);
    return file === undefined || SYSTEM_FOLDER.test(file) ? undefined : file;
  }

  /** What has no file, then each file in the order in which it first occurs here, by line. */
  inSourceOrder<T extends { readonly entry: Entry }>(items: readonly T[]): T[] {
    const ranks = new Map<string | undefined, number>([[undefined, 0]]);
    const placed = items.map((item) => {
      const file = this.fileOf(item.entry);
      if (!ranks.has(file)) ranks.set(file, ranks.size);
      const line = holderOf(item.entry, Attribute.line)?.number(Attribute.line) ?? 0;
      return { item, rank: ranks.get(file)!, line };
    });
    return placed.sort((a, b) => a.rank - b.rank || a.line - b.line).map(({ item }) => item);
  }
}

function normalise(path: string): string {
  return path
    .split(/[\\/]/)
    .filter((part) => part !== ".")
    .join("/");
}
