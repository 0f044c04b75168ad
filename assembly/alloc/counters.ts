// The tracker's figures, and the rules by which it refuses an allocation. Everything is @lazy
// because the runtime may allocate before this file's top-level code has run.

export class Counters {
  @lazy static liveBytes: u64 = 0;
  @lazy static peakBytes: u64 = 0;
  @lazy static allocCount: u64 = 0;
  @lazy static freeCount: u64 = 0;
  @lazy static reallocCount: u64 = 0;
  @lazy static failedCount: u64 = 0;
  @lazy static totalBytes: u64 = 0;

  @lazy static budget: u64 = u64.MAX_VALUE;
  /** The allocations until the one that is made to fail, or 0. */
  @lazy static countdown: u32 = 0;
  /** Set while the tracker allocates for itself. Such blocks are neither counted nor refused. */
  @lazy static paused: bool = false;
  /** Below this many live bytes, none of those three matters, so one comparison stands for them. */
  @lazy static ceiling: u64 = u64.MAX_VALUE;

  /** To be called after a change to any of the three. */
  static setCeiling(): void {
    Counters.ceiling = Counters.paused || Counters.countdown != 0 ? 0 : Counters.budget;
  }

  @inline static add(size: usize): void {
    const live = Counters.liveBytes + <u64>size;
    Counters.liveBytes = live;
    Counters.totalBytes += <u64>size;
    if (live > Counters.peakBytes) Counters.peakBytes = live;
  }
}

export const enum Verdict {
  Allow,
  OverBudget,
  Injected,
}

/** Whether `growth` more live bytes are allowed. Each call counts towards an injected failure. */
export function judge(growth: usize): Verdict {
  if (Counters.countdown != 0 && --Counters.countdown == 0) {
    Counters.setCeiling();
    return Verdict.Injected;
  }
  const isOver = growth != 0 && Counters.liveBytes + <u64>growth > Counters.budget;
  return isOver ? Verdict.OverBudget : Verdict.Allow;
}

/** Stores the seven figures in the order that `AllocStats` and the host declare them. */
export function writeStats(target: usize): void {
  // SAFETY: both callers own 56 bytes at `target`.
  store<u64>(target, Counters.liveBytes, 0);
  store<u64>(target, Counters.peakBytes, 8);
  store<u64>(target, Counters.allocCount, 16);
  store<u64>(target, Counters.freeCount, 24);
  store<u64>(target, Counters.reallocCount, 32);
  store<u64>(target, Counters.failedCount, 40);
  store<u64>(target, Counters.totalBytes, 48);
}
