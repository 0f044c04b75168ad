// The variables that functions keep in their stack frames. A unit is decoded when a function in it
// is first asked for.

import { Reader } from "../reader.js";
import type { WasmFile } from "../sections.js";
import { Attribute, ParameterTag, Tag, VARIABLE_TAG } from "./constants.js";
import { unlessCorrupt } from "./corruption.js";
import { DebugInfo, type Entry, type Unit } from "./entries.js";
import { holderOf } from "./origins.js";
import { RangeIndex, isDropped, rangesOf, type Range } from "./ranges.js";
import { TYPE_TAGS, isPointer, lengthOf, typeOf } from "./type-entries.js";
import { addressOf } from "./variables.js";

const Operation = { frameOffset: 0x91, wasmLocation: 0xed } as const;
const WASM_LOCAL = 0;

export interface Local {
  readonly name: string | undefined;
  /** From the frame's base. */
  readonly offset: number;
  readonly size: number;
  /** Past typedefs and qualifiers. */
  readonly type: Entry;
}

export interface FunctionLocals {
  readonly entry: Entry;
  /** The WebAssembly local that holds the frame's base. */
  readonly frameLocal: number;
  /** With the parameters, and those of inlined calls. */
  readonly locals: readonly Local[];
  /** The names of its arrays whose length is known only as it runs. */
  readonly variableArrays: readonly string[];
}

export interface StaticArray {
  readonly name: string;
  readonly address: number;
  readonly size: number;
}

export class DwarfLocals {
  readonly #codeStart: number;
  readonly #units: RangeIndex<Range & { unit: Unit }>;
  /** For each unit that has been decoded, its functions by where they start. */
  readonly #functions = new Map<Unit, Map<number, Entry>>();

  constructor(file: WasmFile) {
    const tags = new Set([...TYPE_TAGS, VARIABLE_TAG, ParameterTag.formal]);
    const ranges = unlessCorrupt(() =>
      new DebugInfo(file, tags, true).units.flatMap((unit) =>
        rangesOf(unit.root).map((range) => ({ ...range, unit })),
      ),
    );
    this.#codeStart = file.section("code")?.contentStart ?? 0;
    this.#units = new RangeIndex(ranges ?? []);
  }

  /**
   * Undefined where the debug information has no function with exactly this body, or is corrupt.
   * @param body Where the body is in the file.
   */
  of(body: Range): FunctionLocals | undefined {
    const [start, end] = [body.start - this.#codeStart, body.end - this.#codeStart];
    const unit = this.#units.at(start)?.unit;
    return unlessCorrupt(() => {
      const entry = unit && this.#functionsOf(unit).get(start);
      return entry && rangesOf(entry)[0]!.end === end ? localsOf(entry) : undefined;
    });
  }

  /** Those of the units whose functions have been asked for, in order of address. */
  staticArrays(): StaticArray[] {
    const entries = [...this.#functions.keys()].flatMap(({ root }) => descendants(root));
    const arrays = unlessCorrupt(() => entries.flatMap((each) => staticArrayOf(each) ?? []));
    return (arrays ?? []).sort((a, b) => a.address - b.address);
  }

  #functionsOf(unit: Unit): Map<number, Entry> {
    let functions = this.#functions.get(unit);
    if (functions) return functions;
    this.#functions.set(unit, (functions = new Map<number, Entry>()));
    unit.info.expand(unit);
    for (const entry of descendants(unit.root)) {
      const [range] = entry.tag === Tag.subprogram ? rangesOf(entry) : [];
      if (range) functions.set(range.start, entry);
    }
    return functions;
  }
}

/** Undefined where the type is incomplete, or its size is known only as the program runs. */
export function sizeOf(type: Entry | undefined): number | undefined {
  let count = 1;
  const seen = new Set<Entry>();
  for (; type?.tag === Tag.array && !type.has(Attribute.byteSize); type = typeOf(type)) {
    if (seen.has(type)) return undefined;
    seen.add(type);
    for (const subrange of type.children) count *= lengthOf(subrange) ?? NaN;
  }
  const pointerSize = type && isPointer(type) ? type.unit.addressSize : NaN;
  const size = count * (type?.number(Attribute.byteSize) ?? pointerSize);
  return Number.isNaN(size) ? undefined : size;
}

function localsOf(entry: Entry): FunctionLocals | undefined {
  const base = expressionOf(entry, Attribute.frameBase);
  if (base?.u8() !== Operation.wasmLocation || base.u8() !== WASM_LOCAL) return undefined;
  const locals: Local[] = [];
  const variableArrays: string[] = [];
  // A structured binding names the parts of an object that has no entry of its own.
  const parted = new Set<number>();
  for (const variable of variablesIn(entry)) {
    const name = holderOf(variable, Attribute.name)?.name;
    const type = typeOf(holderOf(variable, Attribute.type) ?? variable);
    const size = sizeOf(type);
    if (name && type?.tag === Tag.array && size === undefined) variableArrays.push(name);
    const location = expressionOf(variable, Attribute.location);
    if (location?.u8() !== Operation.frameOffset) continue;
    const offset = location.sleb();
    if (!location.done) parted.add(offset);
    else if (type && size) locals.push({ name, offset, size, type });
  }
  const whole = locals.filter(({ offset }) => !parted.has(offset));
  return { entry, frameLocal: base.uleb(), locals: whole, variableArrays };
}

function staticArrayOf(entry: Entry): StaticArray | undefined {
  const address = entry.tag === VARIABLE_TAG ? addressOf(entry) : undefined;
  if (address === undefined || isDropped(address)) return undefined;
  const name = holderOf(entry, Attribute.name)?.name;
  const type = typeOf(holderOf(entry, Attribute.type) ?? entry);
  const size = type?.tag === Tag.array ? sizeOf(type) : undefined;
  return name && size ? { name, address, size } : undefined;
}

function expressionOf(entry: Entry, attribute: number): Reader | undefined {
  const value = entry.value(attribute);
  return value instanceof Uint8Array && value.length > 0
    ? new Reader(value, "a variable's location")
    : undefined;
}

function variablesIn(scope: Entry): Entry[] {
  return scope.children.flatMap((child) => {
    if (child.tag === Tag.inlinedCall) return variablesIn(child);
    return child.tag === VARIABLE_TAG || child.tag === ParameterTag.formal ? child : [];
  });
}

function descendants(scope: Entry, found: Entry[] = []): Entry[] {
  for (const child of scope.children) {
    found.push(child);
    descendants(child, found);
  }
  return found;
}
