// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// The functions that linmem/tracking puts in place of __alloc, __realloc and __free. Each costs a
// few additions and one store more than the stock one, and four bytes a block.
//
// A refusal comes before any change to the heap, so the module stays usable afterwards.

import { DEFAULT_ALIGN, MAX_BLOCK_SIZE } from "./align";
import { Counters, Verdict, judge } from "./counters";
import "./renew";
import { Tlsf } from "./tlsf";

/** In place of the requested size of a block that is not counted. */
const enum Size {
  Untracked = -1,
}

/** Inlined, so that an allocation is one call deep, as the stock one is. */
@inline
export function trackedAlloc(size: usize): usize {
  const isPlain = size <= MAX_BLOCK_SIZE && Counters.liveBytes + <u64>size < Counters.ceiling;
  return isPlain ? allocCounted(size, size) : allocCarefully(size);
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
  if (judge(size) != Verdict.Allow || !fits || !Tlsf.reserve(size + spare + Tlsf.WORD)) {
    Counters.failedCount++;
    return 0;
  }
  const base = allocCounted(size, size + spare);
  return spare ? Tlsf.alignWithin(base, align) : base;
}

export function trackedFree(address: usize): void {
  if (address < __heap_base) return;
  const base = Tlsf.baseOf(address);
  const size = load<usize>(Tlsf.trailerOf(base));
  __tlsf_free(base);
  if (size == <usize>Size.Untracked) return;
  Counters.liveBytes -= <u64>size;
  Counters.freeCount++;
}

export function trackedRealloc(address: usize, size: usize): usize {
  if (address == 0) return trackedAlloc(size);
  if (address < __heap_base) throw new Error("cannot reallocate static memory");
  const base = Tlsf.baseOf(address);
  const oldSize = load<usize>(Tlsf.trailerOf(base));
  if (oldSize == <usize>Size.Untracked)
    return stamp(__tlsf_realloc(base, size + Tlsf.WORD), oldSize);

  admit(size, size > oldSize ? size - oldSize : 0);
  const moved =
    base == address
      ? stamp(__tlsf_realloc(base, size + Tlsf.WORD), size)
      : moveAligned(address, oldSize, size);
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
  const base = stamp(__tlsf_alloc(room + Tlsf.WORD), size);
  Counters.add(size);
  Counters.allocCount++;
  return base;
}

function allocUntracked(size: usize): usize {
  return stamp(__tlsf_alloc(size + Tlsf.WORD), <usize>Size.Untracked);
}

function stamp(base: usize, size: usize): usize {
  // SAFETY: every block is allocated a word larger than its contents.
  store<usize>(Tlsf.trailerOf(base), size);
  return base;
}

function moveAligned(address: usize, oldSize: usize, size: usize): usize {
  const align = Tlsf.alignmentOf(address);
  const moved = Tlsf.alignWithin(stamp(__tlsf_alloc(size + align + Tlsf.WORD), size), align);
  memory.copy(moved, address, min(oldSize, size));
  __tlsf_free(Tlsf.baseOf(address));
  return moved;
}

/** Aborts unless the request is allowed: callers of `heap.alloc` and `new` do not test for 0. */
function admit(size: usize, growth: usize): void {
  const verdict = judge(growth);
  if (verdict == Verdict.Allow && size <= MAX_BLOCK_SIZE) return;
  Counters.failedCount++;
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
