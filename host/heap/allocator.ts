// Finds a module's allocator among its exports, and gives every kind the same face.

import { AllocationError } from "../errors.js";
import { alignUp } from "../layout/limits.js";
import { toAddress } from "../memory/linear-memory.js";
import { count } from "../phrases.js";
import { addressSizeOf, takingNumbers, type AddressSize } from "./address-size.js";
import { isAssertingWrapper, withoutAbort } from "./asserting-exports.js";

/** An allocator that you name yourself. The extra arguments suit Rust's; C's ignores them. */
export interface AllocatorFunctions {
  /** Returns 0 if it cannot. */
  readonly malloc: (size: number, align: number) => number | bigint;
  readonly free: (address: number, size: number, align: number) => unknown;
}

export interface Allocator {
  readonly name: string;
  /** Whether the user named its functions, rather than its being found among the exports. */
  readonly isGiven?: boolean;
  readonly addressSize: AddressSize | undefined;
  /** An aligned address, or 0. */
  allocate(size: number, align: number): number;
  release(address: number, size: number, align: number): void;
  /** Whether the module could free a block itself, given only its address. */
  isPlain(address: number): boolean;
}

export type Exports = Readonly<Record<string, unknown>>;
type Export = (...args: (number | bigint)[]) => number | bigint;

/** The runtime's id of ArrayBuffer, whose contents the collector does not look into. */
const ARRAY_BUFFER_ID = 1;

const MALLOC_AND_FREE = [
  ["malloc", "free"],
  ["_malloc", "_free"],
  ["__wbindgen_malloc", "__wbindgen_free"],
] as const;

export function exportedFunction(exports: Exports, name: string): Export | undefined {
  // Emscripten's debug builds abort when a name that was not exported is read, so look first.
  const isData = "value" in (Object.getOwnPropertyDescriptor(exports, name) ?? { value: 0 });
  const isEmscripten = Object.hasOwn(exports, "calledRun") || Object.hasOwn(exports, "HEAPU8");
  const value = isData || !isEmscripten ? exports[name] : undefined;
  return typeof value === "function" ? (value as Export) : undefined;
}

export function findAllocator(exports: Exports): Allocator | undefined {
  const find = (name: string): Export | undefined => exportedFunction(exports, name);
  for (const [mallocName, freeName] of MALLOC_AND_FREE) {
    const [malloc, free] = [find(mallocName), find(freeName)];
    if (!malloc || !free) continue;
    const alignedAlloc = find(mallocName.replace("malloc", "aligned_alloc"));
    // The tracker gives an empty block its own address, and would count a padding byte as live.
    const minSize = find("linmem_stats")?.() ? 0 : 1;
    return wrapAllocator(mallocName, { malloc, free }, exports, alignedAlloc, minSize);
  }
  const [create, pin, unpin] = [find("__new"), find("__pin"), find("__unpin")];
  if (!create || !pin || !unpin) return undefined;
  const malloc = (size: number): number | bigint => pin(create(size, ARRAY_BUFFER_ID));
  return wrapAllocator("__new", { malloc, free: unpin }, exports);
}

/** The function as one that ignores the arguments which only Rust's allocator takes. */
function ignoringExtras<R>(
  action: (...numbers: number[]) => R,
  exports: Exports,
): (...numbers: number[]) => R {
  if (!isAssertingWrapper(action)) return action;
  if (["_malloc", "_free"].some((name) => exportedFunction(exports, name) === action))
    return (first) => action(first);
  let taken = Infinity;
  const guarded = withoutAbort(exports, action, ({ expected, hasAborted }, numbers) => {
    if (!hasAborted) return action(...numbers.slice(0, (taken = expected)));
    const message = `Emscripten's debug build aborted, since its allocator function takes only ${count(expected, "argument")}: wrap it, as in { malloc: (size) => Module._alloc(size) }`;
    throw new AllocationError("NO_ALLOCATOR", message, { expected });
  });
  return (...numbers) => guarded(...numbers.slice(0, taken));
}

export function wrapAllocator(
  name: string,
  functions: AllocatorFunctions,
  exports: Exports,
  alignedExport?: Export,
  minSize = 1,
): Allocator {
  if (typeof functions.malloc !== "function" || typeof functions.free !== "function") {
    throw new AllocationError(
      "NO_ALLOCATOR",
      "an allocator needs both malloc and free as functions",
    );
  }
  const addressSize = addressSizeOf(functions.malloc);
  const adapt: typeof takingNumbers = addressSize === 4 ? (action) => action : takingNumbers;
  const malloc = ignoringExtras(adapt(functions.malloc), exports);
  const free = ignoringExtras(adapt(functions.free), exports);
  const alignedAlloc = alignedExport && adapt(alignedExport);
  /** The true start of each block that was over-allocated to align it. */
  const bases = new Map<number, number>();

  function allocateAligned(size: number, align: number): number {
    const exact = alignedAlloc ? toAddress(alignedAlloc(align, size || minSize)) : 0;
    if (exact !== 0 || size + align > 0xffff_ffff) return exact;
    // C11 lets aligned_alloc refuse a size that is no multiple of the alignment, as Emscripten 4's does.
    const rounded = alignUp(size || minSize, align);
    if (alignedAlloc) return rounded === size ? 0 : toAddress(alignedAlloc(align, rounded));
    const base = toAddress(malloc(size + align, align));
    if (base === 0) return 0;
    const address = alignUp(base, align);
    bases.set(address, base);
    return address;
  }

  // C's malloc aligns to at least 8.
  const MALLOC_ALIGN = 8;
  return {
    name,
    addressSize,
    allocate(size, align) {
      if (align > MALLOC_ALIGN && alignedAlloc) return allocateAligned(size, align);
      // malloc(0) may return 0, which would look like failure.
      const address = toAddress(malloc(size || minSize, align));
      // Anything but a number is refused as an address by the caller.
      if (typeof address !== "number" || (address & (align - 1)) === 0) return address;
      free(address, size || minSize, align);
      return allocateAligned(size, align);
    },
    release(address, size, align) {
      const base = bases.size > 0 ? bases.get(address) : undefined;
      if (base === undefined) return void free(address, size || minSize, align);
      bases.delete(address);
      free(base, size + align, align);
    },
    isPlain: (address) => (bases.get(address) ?? address) === address,
  };
}
