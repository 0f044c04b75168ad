// From an address to its source lines: one for the code, and one for each call that was inlined
// around it. A unit is decoded when an address in it is first asked for.

import { demangle } from "../demangle/index.js";
import type { WasmFile } from "../sections.js";
import { sourceFrame, type SourceFrame } from "../source-frame.js";
import { Attribute, Tag } from "./constants.js";
import { unlessCorrupt } from "./corruption.js";
import { DebugInfo, type Entry, type Unit } from "./entries.js";
import { readLineHeader } from "./line-header.js";
import { readLineRows, type LineRow } from "./line-program.js";
import { RangeIndex, rangesOf, type Range } from "./ranges.js";

/** An inlined call refers to a function, and that to its declaration. A longer chain is a loop. */
const MAX_REFERENCES = 4;

type Scope = Range & { readonly entry: Entry };
type Scopes = RangeIndex<Scope>;

interface Lines {
  readonly files: readonly string[];
  readonly rows: RangeIndex<LineRow>;
}

export class DwarfLocations {
  readonly #info: DebugInfo | undefined;
  readonly #units: Scopes;
  readonly #lines = new Map<Unit, Lines | undefined>();
  readonly #inner = new Map<Entry, Scopes>();

  constructor(file: WasmFile) {
    const tags = new Set([Tag.subprogram, Tag.inlinedCall]);
    this.#info = unlessCorrupt(() => new DebugInfo(file, tags, true));
    this.#units = indexScopes(this.#info?.units.map(({ root }) => root) ?? []);
  }

  /** Innermost first. Empty where the debug information says nothing, or is corrupt. */
  framesAt(address: number): SourceFrame[] {
    const root = this.#units.at(address)?.entry;
    if (!root) return [];
    const { files = [], rows } = this.#linesOf(root.unit) ?? {};
    const row = rows?.at(address);
    let place: SourceFrame = row
      ? { file: files[row.file], line: row.line, column: row.column }
      : {};

    const scopes = this.#scopesAt(root, address);
    if (scopes.length === 0) return row ? [sourceFrame(place)] : [];
    const frames = (): SourceFrame[] =>
      scopes.map((scope) => {
        const frame = sourceFrame({ function: nameOf(scope), ...place });
        place = {
          file: files[scope.number(Attribute.callFile) ?? -1],
          line: scope.number(Attribute.callLine),
          column: scope.number(Attribute.callColumn),
        };
        return frame;
      });
    return unlessCorrupt(frames) ?? [];
  }

  /** The name of the function that has exactly this body. No line table is read for it. */
  functionOf(body: Range): string | undefined {
    const scope = this.#functionAround(body.start);
    return scope && isSame(scope, body) ? unlessCorrupt(() => nameOf(scope.entry)) : undefined;
  }

  /**
   * Whether an address of this body is said to be in a function of another extent. Unless it is
   * given -g, wasm-opt moves the code and leaves the debug information as it was.
   */
  isStale(address: number, body: Range): boolean {
    const scope = this.#functionAround(address);
    return scope !== undefined && !isSame(scope, body);
  }

  #functionAround(address: number): Scope | undefined {
    const root = this.#units.at(address)?.entry;
    if (!root) return undefined;
    unlessCorrupt(() => this.#info?.expand(root.unit));
    return this.#within(root).at(address);
  }

  #linesOf(unit: Unit): Lines | undefined {
    if (!this.#lines.has(unit))
      this.#lines.set(
        unit,
        unlessCorrupt(() => readLines(unit)),
      );
    return this.#lines.get(unit);
  }

  /** The inlined calls around an address, innermost first, and then the function. */
  #scopesAt(root: Entry, address: number): Entry[] {
    unlessCorrupt(() => this.#info?.expand(root.unit));
    const scopes: Entry[] = [];
    for (let scope: Entry | undefined = root; (scope = this.#within(scope).at(address)?.entry);)
      scopes.unshift(scope);
    return scopes;
  }

  #within(scope: Entry): Scopes {
    let inner = this.#inner.get(scope);
    if (!inner) {
      const calls = scope.children.filter(({ tag }) => tag === Tag.inlinedCall);
      this.#inner.set(scope, (inner = indexScopes(scope.parent ? calls : functionsIn(scope))));
    }
    return inner;
  }
}

function isSame(a: Range, b: Range): boolean {
  return a.start === b.start && a.end === b.end;
}

function readLines(unit: Unit): Lines | undefined {
  const header = readLineHeader(unit);
  return header && { files: header.files, rows: new RangeIndex(readLineRows(header)) };
}

function indexScopes(entries: readonly Entry[]): Scopes {
  return new RangeIndex(
    entries.flatMap((entry) =>
      (unlessCorrupt(() => rangesOf(entry)) ?? []).map((range) => ({ ...range, entry })),
    ),
  );
}

/** A function may be described inside another, though its code is elsewhere. */
function functionsIn(scope: Entry): Entry[] {
  return scope.children
    .filter(({ tag }) => tag === Tag.subprogram)
    .flatMap((entry) => [entry, ...functionsIn(entry)]);
}

/** The linkage name is the better one, where it can be demangled: it has the whole path. */
function nameOf(scope: Entry): string | undefined {
  let entry: Entry | undefined = scope;
  for (let step = 0; entry && step < MAX_REFERENCES; step++) {
    const linkageName = entry.value(Attribute.linkageName);
    const readable = typeof linkageName === "string" ? demangle(linkageName) : undefined;
    if (readable && readable !== linkageName) return readable;
    if (entry.name) return entry.name;
    entry = entry.target(Attribute.abstractOrigin) ?? entry.target(Attribute.specification);
  }
  return undefined;
}
