// What the rewriter adds to a module, and so what the runtime must give it and may ask of it.
// Imported functions are numbered before the module's own, which all move up by as many.

import { ValueType } from "../../binary/imports.js";
import type { Plan } from "../analysis/plan.js";
import type { Signature } from "../decode/outline.js";

const { i32, i64, f64 } = ValueType;

/** The module of the added imports, and the prefix of the added exports. */
export const NAMESPACE = "linmem:check";

export const IMPORTS = {
  // The shadow module's. The last two are 0 if the access is fine.
  window: { params: [i32], results: [i64] },
  probeWord: { params: [i32], results: [i32] },
  probeRange: { params: [i32, i32], results: [i32] },
  // Its account of the frames: see `assembly/shadow/frames.ts`.
  sync: { params: [i32], results: [i32] },
  enter: { params: [i32, i32], results: [i32] },
  move: { params: [i32], results: [i32] },
  carve: { params: [i32, i32], results: [i64] },
  boundsOf: { params: [i32], results: [i64] },
  /** `(address, start, last offset, offset in the file)` of an access that is out of its bounds. */
  outOfBounds: { params: [i32, i32, i32, i32], results: [] },
  /** The same of a library call that may be, and then `(which span, its limit, its source)`. */
  librarySpan: { params: [i32, i32, i32, i32, i32, i32, i32], results: [] },
  /** `(address, offset in the file)` of an access that a probe refused. */
  access: { params: [i32, i32], results: [] },
  /** `(address, size, offset in the file, whether it writes)` of a bulk one. */
  bulkAccess: { params: [i32, i32, i32, i32], results: [] },
  /** `(number, four arguments, context, entry)` of a hook. */
  hook: { params: [i32, i32, i32, i32, i32, f64, i32], results: [i32] },
  /** `(to, from)` of a stack pointer that goes below its mark. Returns the new mark. */
  stackLowered: { params: [i32, i32], results: [i32] },
  /** `(to, from, opener, context, entry)` of a stack pointer that the host lowers. */
  stackReserved: { params: [i32, i32, i32, f64, i32], results: [] },
  /** `(to, opener)` of one that it raises. Returns the opener, and `stackResting` the new rest. */
  stackRestored: { params: [i32, i32], results: [i32] },
  stackResting: { params: [], results: [i32] },
} as const satisfies Record<string, Signature>;
export type ImportName = keyof typeof IMPORTS;

/**
 * With multi-memory, the shadow is the module's second memory. Imports are numbered first, so
 * the module's own memory is then imported too, under the first of these names.
 */
export const MEMORY_IMPORTS = { own: "memory", shadow: "shadow" } as const;
export const SHADOW_MEMORY = 1;

export const GLOBALS = {
  /** A hash of the calls that lead to the one being made. It is 0 at any other time. */
  context: i64,
  /** Where the allocator was last called from, for engines whose traces do not say. */
  caller: i32,
  /** How often the host has called in, and which of those calls is running. */
  entryCount: i32,
  entry: i32,
  /** The lowest that the stack pointer has been. */
  stackMark: i32,
  /** The stack pointer between calls, and the instruction that last moved it from there. */
  stackRest: i32,
  stackOpener: i32,
  /** Where the shadow's copy is, and the end of the addresses that it covers. */
  copyAddress: i32,
  copyCovers: i32,
  /** Where the module's `FrameTable` is, and the end of the addresses that may have bounds. */
  frameTable: i32,
  boundsEnd: i32,
} as const;
export type GlobalName = keyof typeof GLOBALS;

export type ExportName =
  | GlobalName
  | `original${number}`
  | `global${number}`
  | "memory"
  | "start"
  | "identify"
  | "stackPointer"
  | "stackLow";

export const exportName = (name: ExportName): string => `${NAMESPACE}:${name}`;

/** The indices of everything in the rewritten module. */
export class Indices {
  readonly imports: Readonly<Record<ImportName, number>>;
  readonly globals: Readonly<Record<GlobalName, number>>;
  /** The last function. It traps, so that a trace shows what the engine calls this module. */
  readonly identify: number;
  readonly #firstDefined: number;
  readonly #firstOriginal: number;

  constructor({ outline, wrappers }: Plan) {
    this.#firstDefined = outline.importedFunctions.length;
    this.#firstOriginal = outline.typeIndices.length + IMPORT_COUNT;
    this.identify = this.original(wrappers.length);
    this.imports = numbered(IMPORTS, this.#firstDefined);
    this.globals = numbered(GLOBALS, outline.globals.length);
  }

  function(index: number): number {
    return index < this.#firstDefined ? index : index + IMPORT_COUNT;
  }

  /** A wrapper takes the place of its function, which goes after all the rest. */
  original(wrapper: number): number {
    return this.#firstOriginal + wrapper;
  }
}

const IMPORT_COUNT = Object.keys(IMPORTS).length;

function numbered<K extends string>(items: Record<K, unknown>, first: number): Record<K, number> {
  const entries = Object.keys(items).map((name, index) => [name, first + index]);
  return Object.fromEntries(entries) as Record<K, number>;
}
