// The variables that an instruction can see. A unit is decoded when it is first needed, and corrupt
// debug information throws a ModuleError.

import type { WasmFile } from "../sections.js";
import { Attribute, LEXICAL_BLOCK_TAG, ParameterTag, Tag } from "./constants.js";
import { TYPE_ARGUMENT_TAG, VARIABLE_TAG } from "./constants.js";
import { DebugInfo, type Entry, type Unit } from "./entries.js";
import { sizeOf } from "./locals.js";
import { holderOf } from "./origins.js";
import { RangeIndex, isDropped, rangesOf, type Range } from "./ranges.js";
import { TYPE_TAGS, typeOf } from "./type-entries.js";
import { addressOf } from "./variables.js";

/** The extent of a function's code, or of a static variable's data. */
export type Extent = Range & { readonly entry: Entry };

interface Contents {
  readonly functions: RangeIndex<Extent>;
  readonly statics: RangeIndex<Extent>;
}

export class DwarfScopes {
  readonly #info: DebugInfo;
  readonly #units: RangeIndex<Extent>;
  readonly #contents = new Map<Unit, Contents>();

  constructor(file: WasmFile) {
    const tags = [VARIABLE_TAG, ParameterTag.formal, LEXICAL_BLOCK_TAG, TYPE_ARGUMENT_TAG];
    this.#info = new DebugInfo(file, new Set([...TYPE_TAGS, ...tags]), true);
    this.#units = new RangeIndex(this.#info.units.flatMap(({ root }) => codeOf(root)));
  }

  /** The function that has exactly this body, which counts from the contents of the code section. */
  functionWith({ start, end }: Range): Entry | undefined {
    const unit = this.#units.at(start)?.entry.unit;
    const found = unit && this.#contentsOf(unit).functions.at(start);
    return found?.start === start && found.end === end ? found.entry : undefined;
  }

  /** The static variable that holds an address. @param near The unit to try first. */
  staticAt(address: number, near: Unit): Extent | undefined {
    for (const unit of [near, ...this.#info.units]) {
      const found = this.#contentsOf(unit).statics.at(address);
      if (found) return found;
    }
    return undefined;
  }

  #contentsOf(unit: Unit): Contents {
    let contents = this.#contents.get(unit);
    if (contents) return contents;
    this.#info.expand(unit);
    const entries = [...unit.root.children];
    for (const { children } of entries) for (const child of children) entries.push(child);
    contents = {
      functions: new RangeIndex(
        entries.filter(({ tag }) => tag === Tag.subprogram).flatMap(codeOf),
      ),
      statics: new RangeIndex(entries.filter(({ tag }) => tag === VARIABLE_TAG).flatMap(dataOf)),
    };
    this.#contents.set(unit, contents);
    return contents;
  }
}

const scopesByFile = /* @__PURE__ */ new WeakMap<WasmFile, DwarfScopes>();

export function scopesOf(file: WasmFile): DwarfScopes {
  if (!scopesByFile.has(file)) scopesByFile.set(file, new DwarfScopes(file));
  return scopesByFile.get(file)!;
}

/** The inlined calls around an address of a function's code, innermost first, and then the function. */
export function callsAt(scope: Entry, address: number): Entry[] {
  const inner = scope.children.find((child) => isOpenAt(child, address));
  const calls = inner ? callsAt(inner, address) : [];
  return scope.tag === LEXICAL_BLOCK_TAG ? calls : [...calls, scope];
}

/** The variables and parameters of a function, with those of its blocks and inlined calls. */
export function variablesIn(scope: Entry): Entry[] {
  return scope.children.flatMap((child) => {
    if (isVariable(child)) return child;
    return isInnerScope(child) ? variablesIn(child) : [];
  });
}

/** The variables and parameters of a function that are in scope at an address of its code. */
export function variablesAt(scope: Entry, address: number): Entry[] {
  return scope.children.flatMap((child) => {
    if (isVariable(child)) return child;
    return isOpenAt(child, address) ? variablesAt(child, address) : [];
  });
}

/** The entry that states the type of a variable or of a function's result. */
export function declarationOf(entry: Entry): Entry {
  return holderOf(entry, Attribute.type) ?? entry;
}

function isVariable({ tag }: Entry): boolean {
  return tag === VARIABLE_TAG || tag === ParameterTag.formal;
}

function isInnerScope({ tag }: Entry): boolean {
  return tag === LEXICAL_BLOCK_TAG || tag === Tag.inlinedCall;
}

function isOpenAt(entry: Entry, address: number): boolean {
  return (
    isInnerScope(entry) &&
    rangesOf(entry).some(({ start, end }) => start <= address && address < end)
  );
}

function codeOf(entry: Entry): Extent[] {
  return rangesOf(entry).map((range) => ({ ...range, entry }));
}

function dataOf(entry: Entry): Extent[] {
  const start = addressOf(entry);
  if (start === undefined || isDropped(start)) return [];
  const size = sizeOf(typeOf(declarationOf(entry)));
  return size ? [{ start, end: start + size, entry }] : [];
}
