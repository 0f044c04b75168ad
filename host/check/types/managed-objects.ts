// Tells AssemblyScript's managed objects from other blocks, and reads their headers.

import { LARGEST_BLOCK } from "../allocators/tlsf.js";
import type { HeapBlock } from "../runtime/heap/block.js";
import { collectorOf } from "../runtime/leaks/managed.js";
import { isPlace, type Code, type Place } from "../runtime/tracer.js";
import type { Watched } from "../runtime/watched.js";
import { HEADER_SIZE } from "../toolchains/assemblyscript.js";

const [NEXT, PREVIOUS, CLASS, SIZE] = [0, 4, 8, 12];
/** `__new` compares each request with this, in every runtime. */
const LARGEST_OBJECT = LARGEST_BLOCK - HEADER_SIZE;
/** Where the size was not seen, a block is its whole chunk, which has fewer spare bytes than this. */
const MAX_SPARE = 32;
const MAX_CLASSES = 2 ** 16;

export interface ManagedObject {
  readonly code: Code;
  readonly id: number;
  /** Without the header. Undefined if that has been overwritten, and then the id says nothing. */
  readonly size: number | undefined;
}

const makersByCode = new WeakMap<Code, Map<number, boolean>>();

export function managedObjectIn(watched: Watched, block: HeapBlock): ManagedObject | undefined {
  const { address, allocator, site } = block;
  if (!site.isManaged && allocator !== "__alloc" && allocator !== "__realloc") return undefined;
  const place = site.calls.find(isPlace);
  if (!place || block.size < HEADER_SIZE) return undefined;
  const { code } = place;
  const [id, size] = [watched.word(address + CLASS), watched.word(address + SIZE)];
  // An object may have grown into its chunk's spare bytes.
  const isSound = id < MAX_CLASSES && address + HEADER_SIZE + size <= block.base + block.total;
  if (collectorOf(watched, code.plan.quirks, block))
    return { code, id, size: isSound ? size : undefined };

  // Without names, an object that is on no list shows by its header: a freed one, or the stub's.
  if (!isSound || code.plan.quirks.managedAllocators.length > 0) return undefined;
  const isUnlinked = watched.word(address + NEXT) === 0 && watched.word(address + PREVIOUS) === 0;
  const fillsBlock = block.size - HEADER_SIZE - size < MAX_SPARE;
  const isObject = id > 0 && (makesObjects(place) || (isUnlinked && fillsBlock));
  return isObject ? { code, id, size } : undefined;
}

function makesObjects({ code, index }: Place): boolean {
  const makers = makersByCode.get(code) ?? new Map<number, boolean>();
  makersByCode.set(code, makers);
  const { program } = code.plan;
  if (!makers.has(index))
    makers.set(index, program.isDefined(index) && program.body(index).hasConstants(LARGEST_OBJECT));
  return makers.get(index)!;
}
