import { LinkingError, ModuleError } from "../errors.js";
import { struct } from "../layout/records.js";
import { u64 } from "../layout/scalars.js";
import { checkIsOptions } from "../memory/values/refusals.js";
import { codecOf } from "../memory/values/codec.js";
import {
  LinearMemory,
  isMemorySource,
  toAddress,
  type MemorySource,
} from "../memory/linear-memory.js";
import { show } from "../phrases.js";
import type { WasmMemory, WasmTable } from "../webassembly.js";
import {
  exportedFunction,
  findAllocator,
  wrapAllocator,
  type AllocatorFunctions,
  type Exports,
} from "./allocator.js";
import type { HeapStats } from "./block.js";
import { checkSameInstance, noteExports } from "./export-owners.js";
import { Heap, type ModuleTracker } from "./heap.js";

export interface AttachOptions extends Partial<AllocatorFunctions> {
  /** The memory, for a module that imports it and does not export it. */
  readonly memory?: WasmMemory;
  /** Likewise the function table, which callbacks need. */
  readonly table?: WasmTable;
}

const emscriptenMemories = /* @__PURE__ */ new WeakMap<Exports, MemorySource>();

/**
 * Gives typed access to a module's memory, allocating through the module's own allocator.
 *
 * @param module An instance, what `WebAssembly.instantiate` returns, an object of exports, an
 * Emscripten Module, or a bare `WebAssembly.Memory`.
 * @example
 * const heap = attach(instance);
 * const named = attach(memory, { malloc: exports.a, free: exports.b });
 */
export function attach(module: object, options: AttachOptions = {}): Heap {
  const exports = exportsOf(module);
  checkOptions(options);
  const source = options.memory ?? findMemory(module, exports);
  const findNul = exportedFunction(exports, "linmem_find_nul");
  const memory = new LinearMemory(source, findNul as LinearMemory["findNul"]);
  noteExports(exports, memory);
  checkSameInstance(options.malloc, memory, "malloc");
  checkSameInstance(options.free, memory, "free");
  const allocator =
    options.malloc || options.free
      ? { ...wrapAllocator("malloc", options as AllocatorFunctions, exports), isGiven: true }
      : findAllocator(exports);
  return new Heap(memory, exports, allocator, findTracker(exports, memory), options.table);
}

function checkOptions(options: AttachOptions): void {
  checkIsOptions(options, "attach");
  const { memory, table } = options;
  if (memory !== undefined && memory !== null && !isMemorySource(memory))
    throw new ModuleError("NO_MEMORY", `memory must be a WebAssembly.Memory, not ${show(memory)}`);
  if (table !== undefined && table !== null && typeof table.grow !== "function")
    throw new LinkingError("NO_TABLE", `table must be a WebAssembly.Table, not ${show(table)}`);
}

export function exportsOf(module: object): Exports {
  if (typeof module !== "object" || module === null) {
    throw new ModuleError(
      "NO_MEMORY",
      `expected an instance, its exports or a memory, not ${show(module)}`,
    );
  }
  if (module instanceof Promise)
    throw new ModuleError("NO_MEMORY", "expected an instance, not a promise: await it first");
  const { instance, exports } = module as { instance?: unknown; exports?: unknown };
  if (typeof exports === "object" && exports !== null) return exports as Exports;
  return instance instanceof WebAssembly.Instance ? instance.exports : (module as Exports);
}

function findMemory(module: object, exports: Exports): MemorySource {
  if (module instanceof WebAssembly.Memory) return module;
  const dataOf = (object: object): unknown[] =>
    Object.values(Object.getOwnPropertyDescriptors(object)).map(({ value }) => value as unknown);
  // Emscripten replaces HEAPU8 whenever the memory grows.
  const heapBytes = Object.getOwnPropertyDescriptor(exports, "HEAPU8")?.value as unknown;
  const isMemory = (value: unknown): value is WebAssembly.Memory =>
    value instanceof WebAssembly.Memory;
  const memory = isMemory(exports.memory) ? exports.memory : dataOf(exports).find(isMemory);
  if (memory) return memory;
  if (heapBytes instanceof Uint8Array) return emscriptenMemory(exports);
  throw new ModuleError(
    "NO_MEMORY",
    "the module exports no memory: if it imports one, use attach(instance, { memory }); with Emscripten, export HEAPU8",
  );
}

/** The same for each attaching, as a `WebAssembly.Memory` would be. */
function emscriptenMemory(exports: Exports): MemorySource {
  const memory = emscriptenMemories.get(exports) ?? {
    get buffer() {
      return (exports.HEAPU8 as Uint8Array).buffer;
    },
  };
  emscriptenMemories.set(exports, memory);
  return memory;
}

/** Reads the figures of a module that exports linmem's tracker. */
function findTracker(exports: Exports, memory: LinearMemory): ModuleTracker | undefined {
  const statsAddress = exportedFunction(exports, "linmem_stats");
  // A module built without the tracker returns 0.
  if (!statsAddress?.()) return undefined;
  const Stats = struct("Stats", {
    liveBytes: u64,
    peakBytes: u64,
    allocCount: u64,
    freeCount: u64,
    reallocCount: u64,
    failedCount: u64,
    totalBytes: u64,
  });
  const stats = (): HeapStats => {
    const address = memory.checkRange(toAddress(statsAddress()), Stats.size);
    const figures = Object.entries(codecOf(Stats).load(memory.data, address) as object);
    return {
      ...Object.fromEntries(figures.map(([name, value]) => [name, Number(value)])),
      source: "module",
    } as HeapStats;
  };
  return { stats, collect: exportedFunction(exports, "__collect") };
}
