// Keeps the latest allocations and frees of a heap or a checker, for its snapshots.

import type { Checker } from "../check/model.js";
import type { HeapBlock } from "../check/runtime/heap/block.js";
import { MemoryChecker } from "../check/runtime/memory-checker.js";
import { managedObjectIn, type ManagedObject } from "../check/types/managed-objects.js";
import { SnapshotError } from "../errors.js";
import { Heap } from "../heap/heap.js";
import { describeRequest, siteOf, type Bumper, type OwnedBlock } from "../heap/ledger.js";
import { isCount } from "../layout/limits.js";
import { show } from "../phrases.js";
import type { SnapshotBlock } from "./block-list.js";
import { knownTypeOf } from "./known-types.js";

const DEFAULT_LIMIT = 100_000;
const UNKNOWN: readonly never[] = [];

export interface HistoryOptions {
  /** How many allocations and frees to keep. The oldest are dropped. */
  readonly limit?: number;
}

/** @internal */
export class Recording {
  /** What each arena has handed out, and how much of the arena was used after that. */
  readonly arenas = new Map<Bumper, { block: SnapshotBlock; used: number }[]>();
  /** A ring. An event is described only if a snapshot wants it. */
  readonly #events: (() => SnapshotBlock)[] = [];
  #count = 0;

  constructor(private readonly limit: number) {}

  get dropped(): number {
    return this.#count - this.#events.length;
  }

  add(event: () => SnapshotBlock): void {
    this.#events[this.#count++ % this.limit] = event;
  }

  events(): SnapshotBlock[] {
    const oldest = this.dropped % this.limit;
    return [...this.#events.slice(oldest), ...this.#events.slice(0, oldest)].map((each) => each());
  }
}

const recordings = new WeakMap<object, Recording>();

/** @internal */
export function recordingOf(source: Heap | Checker): Recording | undefined {
  return recordings.get(source);
}

/**
 * From now on, snapshots of this heap or checker have a history, and list what is in its arenas.
 * Asking again changes nothing.
 */
export function recordHistory(source: Heap | Checker, options: HistoryOptions = {}): void {
  const { limit = DEFAULT_LIMIT } = options;
  checkSource(source);
  if (!isCount(limit) || limit === 0)
    throw new SnapshotError("INVALID_OPTION", `the limit is a count above 0, not ${show(limit)}`);
  if (recordings.has(source)) return;
  const recording = new Recording(limit);
  recordings.set(source, recording);
  if (source instanceof Heap) observeHeap(source, recording);
  else observeChecker(source, recording);
}

/** @internal */
export function checkSource(source: unknown): asserts source is Heap | MemoryChecker {
  if (source instanceof Heap || source instanceof MemoryChecker) return;
  throw new SnapshotError("INVALID_OPTION", `expected a heap or a checker, not ${show(source)}`);
}

/** @internal */
export function describeOwned(block: OwnedBlock): SnapshotBlock {
  return { ...block.describe(), layout: block.request.type };
}

function observeHeap({ ledger }: Heap, recording: Recording): void {
  const { arenas } = recording;
  // An arena's chunk is a region, and what is allocated in it counts in its place.
  const note = (block: OwnedBlock, more?: object): void => {
    if (!block.request.lend) recording.add(() => ({ ...describeOwned(block), ...more }));
  };
  ledger.observer = {
    entered: (block) => note(block),
    removed: (block) => note(block, { freedAt: UNKNOWN }),
    bumped(arena, address, request) {
      if (request.size === 0) return;
      const block = {
        address,
        size: request.size,
        allocator: "arena",
        type: describeRequest(request),
        layout: request.type,
        ...siteOf(ledger.traceSite()),
      };
      if (!arenas.has(arena)) arenas.set(arena, []);
      arenas.get(arena)!.push({ block, used: arena.used });
      recording.add(() => block);
    },
    retreated(arena) {
      const held = arenas.get(arena) ?? [];
      while (held.length > 0 && held.at(-1).used > arena.used) {
        const { block } = held.pop()!;
        recording.add(() => ({ ...block, freedAt: UNKNOWN }));
      }
      if (held.length === 0) arenas.delete(arena);
    },
  };
}

function observeChecker({ watched }: MemoryChecker, recording: Recording): void {
  /** An object's header is written after its allocation, so that event reads it late. */
  const atFree = new WeakMap<HeapBlock, ManagedObject>();
  watched.ledger.observer = (block, isFree) => {
    const { address, size, allocator, site, freedAt } = block;
    const freed = isFree ? managedObjectIn(watched, block) : undefined;
    if (freed) atFree.set(block, freed);
    recording.add(() => {
      const isLive = block.isListed && !block.freedAt;
      const object = isLive ? managedObjectIn(watched, block) : atFree.get(block);
      const event = { address, size, allocator, site: site.frames };
      Object.assign(event, knownTypeOf(site, size, object));
      return isFree ? { ...event, freedAt: freedAt?.frames ?? UNKNOWN } : event;
    });
  };
}
