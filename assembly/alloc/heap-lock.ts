// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// With --enable threads, every instance on a memory shares one heap and one set of figures. Both
// are behind a lock. In any other build, `acquire` and `release` are nothing.
//
// The shared state cannot be static data, which each new instance writes again. It lies after the
// stock allocator's root, where memory is zero at first, and a zeroed root is an empty one.
//
//   ┌─────────────┬───────┬──────┬────────┬──────────────┐
//   │ static data │ stack │ root │ shared │ heap blocks  │
//   └─────────────┴───────┴──────┴────────┴──────────────┘
//                         ^ __heap_base

import { DEFAULT_ALIGN, alignUp } from "./align";
import { standBack } from "./back-off";
import { Counters } from "./counters";

/** An instance works on its own copy of the figures, which it takes and puts back with the lock. */
@unmanaged
class Shared {
  isLocked: u32;
  /** The memory's size as the last holder of the lock left it. 0 until the heap is laid out. */
  pages: i32;
  liveBytes: u64;
  peakBytes: u64;
  allocCount: u64;
  freeCount: u64;
  reallocCount: u64;
  failedCount: u64;
  totalBytes: u64;
  budget: u64;
  countdown: u32;
}

@inline const CACHE_LINE: usize = 64;

@inline
export function acquire(): void {
  if (isDefined(LINMEM_TRACKING) && ASC_FEATURE_THREADS) lock();
}

@inline
export function release(): void {
  if (isDefined(LINMEM_TRACKING) && ASC_FEATURE_THREADS) unlock();
}

/** It spins, because a browser's main thread may not wait, and the lock is held only briefly. */
function lock(): void {
  const shared = sharedState();
  if (changetype<usize>(__tlsf_ROOT) == 0) join(shared);
  for (let collisions = 0; atomic.xchg<u32>(changetype<usize>(shared), 1);) standBack(collisions++);
  if (shared.pages == 0) layOut(shared);
  // Growing by nothing tells this thread what another has added.
  if (shared.pages > memory.size()) memory.grow(0);

  Counters.liveBytes = shared.liveBytes;
  Counters.peakBytes = shared.peakBytes;
  Counters.allocCount = shared.allocCount;
  Counters.freeCount = shared.freeCount;
  Counters.reallocCount = shared.reallocCount;
  Counters.failedCount = shared.failedCount;
  Counters.totalBytes = shared.totalBytes;
  Counters.budget = shared.budget;
  Counters.countdown = shared.countdown;
  Counters.setCeiling();
}

function unlock(): void {
  const shared = sharedState();
  shared.pages = memory.size();
  shared.liveBytes = Counters.liveBytes;
  shared.peakBytes = Counters.peakBytes;
  shared.allocCount = Counters.allocCount;
  shared.freeCount = Counters.freeCount;
  shared.reallocCount = Counters.reallocCount;
  shared.failedCount = Counters.failedCount;
  shared.totalBytes = Counters.totalBytes;
  shared.budget = Counters.budget;
  shared.countdown = Counters.countdown;
  atomic.store<u32>(changetype<usize>(shared), 0);
}

@inline
function rootAddress(): usize {
  return <usize>alignUp(<u64>__heap_base, DEFAULT_ALIGN);
}

@inline
function sharedState(): Shared {
  return changetype<Shared>(<usize>alignUp(<u64>(rootAddress() + __tlsf_ROOT_SIZE), CACHE_LINE));
}

@inline
function blocksAddress(shared: Shared): usize {
  return changetype<usize>(shared) + 2 * CACHE_LINE;
}

/** In place of the stock initialiser, which would empty the heap that the other instances use. */
function join(shared: Shared): void {
  const pages = <i32>((blocksAddress(shared) + CACHE_LINE + 0xffff) >> 16);
  const missing = pages - memory.grow(0);
  // Another instance may be doing the same, and reach the maximum first.
  if (missing > 0 && memory.grow(missing) < 0 && memory.grow(0) < pages)
    throw new Error("the memory has no room for a heap");
  __tlsf_ROOT = changetype<__tlsf_Root>(rootAddress());
}

function layOut(shared: Shared): void {
  const end = ASC_LOW_MEMORY_LIMIT ? <u64>ASC_LOW_MEMORY_LIMIT : (<u64>memory.size()) << 16;
  __tlsf_addMemory(__tlsf_ROOT, blocksAddress(shared), end);
  shared.budget = u64.MAX_VALUE;
}
