// Which subprogram describes an exported function. No one clue is enough: `export_name` and aliases
// part an export's name from the function's, and wasm-opt loses addresses and merges equal bodies.

import { readBodies, readWrappers, withoutWrapperSuffix, type Body } from "../bodies.js";
import { fitsType } from "../call-type.js";
import { readExports, type Export } from "../exports.js";
import { readNames } from "../names.js";
import type { WasmFile } from "../sections.js";
import { readFunctionTypes, type FunctionType } from "../signatures.js";
import { Attribute, Tag } from "./constants.js";
import type { DebugInfo, Entry } from "./entries.js";
import { isRust } from "./leaf-types.js";
import { holderOf, sourceNameOf, symbolOf } from "./origins.js";
import { rangesOf } from "./ranges.js";
import { parameterListOf, parametersOf, readSignature } from "./signatures.js";
import type { DwarfTypes } from "./types.js";

/** The subprogram, or a clause that says why it is in doubt. Undefined where there is none. */
export type Match = Entry | string | undefined;

export class DwarfFunctions {
  /** The external functions that are defined, by symbol. */
  readonly #bySymbol = new Map<string, Entry>();
  readonly #byIndex = new Map<number, Entry>();
  /** The index of each function whose code is where its entry says. */
  readonly #placed = new Map<Entry, number>();
  readonly #wrappers: ReadonlyMap<number, number>;
  readonly #names: ReadonlyMap<number, string>;
  readonly #exports: ReadonlyMap<string, number>;
  readonly #types: readonly (FunctionType | undefined)[];

  constructor(
    file: WasmFile,
    info: DebugInfo,
    private readonly layouts: DwarfTypes,
  ) {
    this.#names = readNames(file).functions;
    this.#types = readFunctionTypes(file);
    const exports = readExports(file).filter(({ kind }) => kind === "function");
    this.#exports = new Map(exports.map(({ name, index }) => [name, index]));
    const defined = [...info.entries.values()].filter(
      (entry) => entry.tag === Tag.subprogram && !entry.has(Attribute.declaration),
    );
    const kept = defined.filter((entry) => rangesOf(entry).length > 0);
    const bodies = readBodies(file);
    this.#wrappers = readWrappers(file, bodies, this.#names);
    this.#place(kept, bodies, file.section("code")?.contentStart ?? 0);
    // Of a weak definition and the one that replaced it, only the second has code.
    for (const entry of [...this.#placed.keys(), ...kept, ...defined]) {
      const symbol = symbolOf(entry);
      if (symbol !== undefined && !this.#bySymbol.has(symbol)) this.#bySymbol.set(symbol, entry);
    }
  }

  /** Every external function whose signature is recorded, by symbol. */
  external(): [symbol: string, routine: Entry][] {
    const typed = new Set(
      [...this.#bySymbol.values()].filter(hasSignature).map(({ unit }) => unit),
    );
    return [...this.#bySymbol].filter(([, { unit }]) => typed.has(unit));
  }

  match(exported: Export): Match {
    const found = this.#find(exported);
    if (typeof found !== "object" || hasSignature(found)) return found;
    // With line tables alone, every function seems to take and give nothing.
    const type = this.#types[exported.index];
    return type?.parameters.length === 0 && type.results.length === 0 ? found : undefined;
  }

  /** Whether the C ABI gives its signature the type that its code has, as far as that is known. */
  fits(routine: Entry, index = this.#placed.get(routine)): boolean {
    const type = this.#types[index ?? -1];
    return (
      !type ||
      fitsType(readSignature(routine, this.layouts.layoutOf), type, routine.unit.addressSize)
    );
  }

  #find({ name, index: outer }: Export): Match {
    const index = this.#wrappers.get(outer) ?? outer;
    const named = this.#bySymbol.get(name);
    const symbol = withoutWrapperSuffix(this.#names.get(index) ?? "");
    const owner = this.#byIndex.get(index) ?? this.#bySymbol.get(symbol);
    if (!owner || owner === named) return named;
    const other = sourceNameOf(owner) ?? "another function";
    // Rust has no aliases. LLVM merges functions that have equal code, whatever their types.
    if (isRust(owner))
      return (
        named ??
        `the optimiser merged it with ${other} and dropped its debug information: build with opt-level 0 or 1`
      );
    if (!named || this.#placed.has(named)) return owner;
    const ownerSymbol = symbolOf(owner);
    if (ownerSymbol === undefined || this.#exports.has(ownerSymbol)) return named;
    const [fitting, rival] = [owner, named].filter((each) => this.fits(each, index));
    if (fitting && !rival) return fitting;
    return `its code is that of ${other}, and the debug information has another function called ${name}`;
  }

  /** DWARF counts from `base`, where the contents of the code section start. */
  #place(kept: readonly Entry[], bodies: ReadonlyMap<number, Body>, base: number): void {
    const indices = new Map(
      [...bodies].map(([index, { start, end }]) => [`${start - base} ${end - base}`, index]),
    );
    const found = kept.flatMap((entry) => {
      const { start, end } = rangesOf(entry)[0]!;
      const index = indices.get(`${start} ${end}`);
      return index === undefined ? [] : { entry, index };
    });
    // Where the code was moved and the addresses were not, a few still fit by chance.
    if (found.length * 2 <= kept.length) return;
    for (const { entry, index } of found) {
      this.#placed.set(entry, index);
      if (!this.#byIndex.has(index)) this.#byIndex.set(index, entry);
    }
  }
}

function hasSignature(routine: Entry): boolean {
  const hasAny = [Attribute.prototyped, Attribute.type].some((each) => holderOf(routine, each));
  return hasAny || parametersOf(parameterListOf(routine)).length > 0;
}
