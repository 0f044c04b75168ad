import { DEFAULT_ALIGN, checkAlignment } from "./align";
import { Counters, writeStats } from "./counters";
import { acquire, release } from "./heap-lock";
import { pause, resume, tryTrackedAlloc } from "./hooks";

/** The tracker's figures at one moment. Bytes are as requested, not rounded. */
export class AllocStats {
  readonly liveBytes: u64 = 0;
  readonly peakBytes: u64 = 0;
  readonly allocCount: u64 = 0;
  readonly freeCount: u64 = 0;
  readonly reallocCount: u64 = 0;
  readonly failedCount: u64 = 0;
  /** All the bytes ever allocated, freed or not. A reallocation counts with its new size. */
  readonly totalBytes: u64 = 0;
}

export class Measurement {
  constructor(
    readonly before: AllocStats,
    readonly after: AllocStats,
    /** The most that was live during the callback, including what was live before it. */
    readonly peakBytes: u64,
  ) {}
}

/**
 * The tracking allocator. With `linmem/tracking` among the transforms it sees every allocation in
 * the module, the garbage collector's too.
 *
 * @example
 * const result = Tracker.measure(() => { heap.free(heap.alloc(1024)); });
 * assert(result.peakBytes - result.before.liveBytes == 1024);
 */
export class Tracker {
  private constructor() {}

  /** Taking a snapshot changes no figure. */
  static snapshot(): AllocStats {
    requireTracking();
    const threshold = pause();
    const stats = new AllocStats();
    resume(threshold);
    acquire();
    writeStats(changetype<usize>(stats));
    release();
    return stats;
  }

  static measure(callback: () => void): Measurement {
    const before = Tracker.snapshot();
    // Under the minimal runtime, a collection in the callback would not see this local.
    __pin(changetype<usize>(before));
    Tracker.resetPeak();
    callback();
    acquire();
    const peakBytes = Counters.peakBytes;
    Counters.peakBytes = max(peakBytes, before.peakBytes);
    release();
    __unpin(changetype<usize>(before));

    const after = Tracker.snapshot();
    const threshold = pause();
    const measurement = new Measurement(before, after, peakBytes);
    resume(threshold);
    return measurement;
  }

  /** Starts the peak again from what is live now. */
  static resetPeak(): void {
    requireTracking();
    acquire();
    Counters.peakBytes = Counters.liveBytes;
    release();
  }

  /** Refuses any allocation that would take live bytes over `bytes`. Without it, lifts the budget. */
  static setBudget(bytes: u64 = u64.MAX_VALUE): void {
    requireTracking();
    acquire();
    Counters.budget = bytes;
    Counters.setCeiling();
    release();
  }

  /** Refuses the `n`th allocation or reallocation from now, once. 1 is the next; 0 cancels. */
  static failNth(n: u32): void {
    requireTracking();
    acquire();
    Counters.countdown = n;
    Counters.setCeiling();
    release();
  }

  /** A block at any power-of-two alignment, for `heap.free` and `heap.realloc`. */
  static alloc(size: usize, align: usize = DEFAULT_ALIGN): usize {
    const address = Tracker.tryAlloc(size, align);
    if (address == 0) throw new Error(explainFailure(size, align));
    return address;
  }

  /** As `alloc`, returning 0 if the block is refused or the memory cannot grow. */
  static tryAlloc(size: usize, align: usize = DEFAULT_ALIGN): usize {
    requireTracking();
    checkAlignment(align);
    if (isDefined(LINMEM_TRACKING)) return tryTrackedAlloc(size, align);
    return 0;
  }
}

/** Returns before the abort, so that the collector's shadow stack is left as it was. */
function explainFailure(size: usize, align: usize): string {
  const threshold = pause();
  const message = `cannot allocate ${size} bytes aligned to ${align}: ${Counters.liveBytes} are live`;
  resume(threshold);
  return message;
}

function requireTracking(): void {
  if (!isDefined(LINMEM_TRACKING)) {
    ERROR(
      'Tracker is not the global allocator: add "linmem/tracking" to "transform" in asconfig.json',
    );
  }
}
