// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// The functions that linmem/tracking puts in place of __alloc, __realloc and __free. Each costs a
// few additions and one store more than the stock one, and four bytes a block.
//
// A refusal comes before any change to the heap, so the module stays usable afterwards.

import { DEFAULT_ALIGN, MAX_BLOCK_SIZE } from "./align";
import { Counters, Verdict, judge } from "./counters";
import { acquire, release } from "./heap-lock";
import "./renew";
import { Tlsf } from "./tlsf";

/** In place of the requested size of a block that is not counted. */
const enum Size {
  Untracked = -1,
}

/** Inlined, so that an allocation is one call deep, as the stock one is. */
@inline
export function trackedAlloc(size: usize): usize {
  acquire();
  const isPlain = size <= MAX_BLOCK_SIZE && Counters.liveBytes + <u64>size < Counters.ceiling;
  const address = isPlain ? allocCounted(size, size) : allocCarefully(size);
  release();
  return address;
}

function allocCarefully(size: usize): usize {
  if (Counters.paused) return allocUntracked(size);
  admit(size, size);
  return allocCounted(size, size);
}

/** 0 if the block is refused or the memory cannot grow. `align` is a power of two. */
export function tryTrackedAlloc(size: usize, align: usize): usize {
  const spare = align > DEFAULT_ALIGN ? align : 0;
  const fits = <u64>size + <u64>spare <= <u64>MAX_BLOCK_SIZE;
  acquire();
  const isGranted = judge(size) == Verdict.Allow && fits && Tlsf.reserve(size + spare + Tlsf.WORD);
  const base = isGranted ? allocCounted(size, size + spare) : 0;
  if (!isGranted) Counters.failedCount++;
  release();
  return base && spare ? Tlsf.alignWithin(base, align) : base;
}

export function trackedFree(address: usize): void {
  if (address < __heap_base) return;
  const base = acquireBlock(address);
  const size = load<usize>(Tlsf.trailerOf(base));
  __tlsf_free(base);
  if (size != <usize>Size.Untracked) {
    Counters.liveBytes -= <u64>size;
    Counters.freeCount++;
  }
  release();
}

export function trackedRealloc(address: usize, size: usize): usize {
  if (address == 0) return trackedAlloc(size);
  if (address < __heap_base) throw new Error("cannot reallocate static memory");
  const moved = reallocBlock(address, acquireBlock(address), size);
  release();
  return moved;
}

function reallocBlock(address: usize, base: usize, size: usize): usize {
  const oldSize = load<usize>(Tlsf.trailerOf(base));
  if (oldSize == <usize>Size.Untracked) return stamp(resizeRaw(base, size), oldSize);

  admit(size, size > oldSize ? size - oldSize : 0);
  const moved =
    base == address ? stamp(resizeRaw(base, size), size) : moveAligned(address, oldSize, size);
  Counters.liveBytes -= <u64>oldSize;
  Counters.add(size);
  Counters.reallocCount++;
  return moved;
}

/** Starts a stretch in which nothing is counted or collected. Returns what `resume` needs. */
export function pause(): usize {
  Counters.paused = true;
  Counters.setCeiling();
  if (!isDefined(__itcms_threshold)) return 0;
  const threshold = __itcms_threshold;
  __itcms_threshold = usize.MAX_VALUE;
  return threshold;
}

export function resume(threshold: usize): void {
  Counters.paused = false;
  Counters.setCeiling();
  if (isDefined(__itcms_threshold)) __itcms_threshold = threshold;
}

function allocCounted(size: usize, room: usize): usize {
  const base = stamp(allocRaw(room), size);
  Counters.add(size);
  Counters.allocCount++;
  return base;
}

function allocUntracked(size: usize): usize {
  return stamp(allocRaw(size), <usize>Size.Untracked);
}

@inline
function allocRaw(size: usize): usize {
  if (ASC_FEATURE_THREADS) reserveOrRefuse(size);
  return __tlsf_alloc(size + Tlsf.WORD);
}

@inline
function resizeRaw(base: usize, size: usize): usize {
  if (ASC_FEATURE_THREADS) {
    if (size + Tlsf.WORD > Tlsf.sizeOf(base)) reserveOrRefuse(size);
  }
  return __tlsf_realloc(base, size + Tlsf.WORD);
}

/** The stock allocator would trap, with the lock held. */
function reserveOrRefuse(size: usize): void {
  if (size <= MAX_BLOCK_SIZE && Tlsf.reserve(size + Tlsf.WORD)) return;
  Counters.failedCount++;
  release();
  throw new Error("cannot allocate: the memory cannot grow");
}

/** Takes the lock, and returns the block's base. The stock allocator would abort with it held. */
@inline
function acquireBlock(address: usize): usize {
  acquire();
  const base = Tlsf.baseOf(address);
  if (ASC_FEATURE_THREADS) {
    if (!Tlsf.isInUse(base)) {
      release();
      throw new Error("this is not a heap block, or it was freed already");
    }
  }
  return base;
}

function stamp(base: usize, size: usize): usize {
  // SAFETY: every block is allocated a word larger than its contents.
  store<usize>(Tlsf.trailerOf(base), size);
  return base;
}

function moveAligned(address: usize, oldSize: usize, size: usize): usize {
  const align = Tlsf.alignmentOf(address);
  const moved = Tlsf.alignWithin(stamp(allocRaw(size + align), size), align);
  memory.copy(moved, address, min(oldSize, size));
  __tlsf_free(Tlsf.baseOf(address));
  return moved;
}

/** Aborts unless the request is allowed: callers of `heap.alloc` and `new` do not test for 0. */
function admit(size: usize, growth: usize): void {
  const verdict = judge(growth);
  if (verdict == Verdict.Allow && size <= MAX_BLOCK_SIZE) return;
  Counters.failedCount++;
  release();
  throw new Error(explainRefusal(size, verdict));
}

/** Apart from the abort, which would never give back the shadow stack that these strings take. */
function explainRefusal(size: usize, verdict: Verdict): string {
  const threshold = pause();
  let reason = `a block holds at most ${MAX_BLOCK_SIZE}`;
  if (verdict == Verdict.Injected) reason = "Tracker.failNth chose this allocation";
  if (verdict == Verdict.OverBudget)
    reason = `${Counters.liveBytes} are live, and the budget is ${Counters.budget}`;
  const message = `cannot allocate ${size} bytes: ${reason}`;
  resume(threshold);
  return message;
}
