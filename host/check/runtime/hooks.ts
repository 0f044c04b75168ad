// What runs at each hook of one instance.

import type { Member } from "../allocators/allocator.js";
import type { Hook, Plan, Watcher } from "../analysis/plan.js";
import { UNKNOWN_SIZE } from "../rewrite/code.js";
import { ALLOCATING, FREEING, requestOf } from "../roles.js";
import { ArenaWatch } from "./arenas/arena-watch.js";
import { Slabs, type Lender } from "./arenas/slabs.js";
import { ChunkHeap } from "./heap/chunk-heap.js";
import type { Origin } from "./heap/chunks.js";
import type { CoreFunction, Handler, Original } from "./heap/core.js";
import { HeapResets } from "./heap/heap-reset.js";
import { OuterCalls } from "./heap/outer-calls.js";
import { PaddedHeap } from "./heap/padded.js";
import { Pairing } from "./heap/pairing.js";
import { profiling } from "./heap/profiled.js";
import type { Site, SiteFinder } from "./sites.js";
import type { Watched } from "./watched.js";

export class Hooks {
  /** By the hooks' numbers. */
  readonly handlers: readonly Handler[];
  /** Present if the allocator's chunks are known, and accesses are checked. */
  readonly heap: ChunkHeap | undefined;
  /** True while start-up code runs. */
  isStartingUp = false;
  readonly #outer: OuterCalls | undefined;
  readonly #functions: readonly CoreFunction[];
  readonly #seen = { lowest: Infinity, hasFreed: false };
  readonly #pairing: Pairing | undefined;
  readonly #resets: HeapResets | undefined;

  constructor(
    private readonly plan: Plan,
    originals: readonly Original[],
    private readonly watched: Watched,
    private readonly sites: SiteFinder,
  ) {
    const originalOf = (hook: Hook): Original => originals[plan.wrappers.indexOf(hook)]!;
    this.#functions = (plan.allocator?.members ?? [])
      .filter(({ kind }) => kind === "core" || kind === "served")
      .map((member) => ({ member, original: originalOf(member) }));
    if (plan.allocator?.format && plan.checksAccesses) {
      const releaser = this.#functions.find(({ member }) => FREEING.includes(member.role));
      this.heap = new ChunkHeap(watched, plan, releaser);
      this.#outer = new OuterCalls(watched, plan, this.heap);
    }
    if (plan.operators && !plan.operators.blurred) this.#pairing = new Pairing(watched, plan);
    if (plan.checksAccesses && plan.allocator?.members.some(({ role }) => role === "__reset"))
      this.#resets = new HeapResets(watched);
    this.handlers = plan.hooks.map((hook) => {
      const original = originalOf(hook);
      if (!("role" in hook)) return this.#watch(hook, original);
      if (plan.checksAccesses) return this.#check(hook, original);
      return profiling(watched, plan, sites, { member: hook, original });
    });
  }

  /** Whether a function that is known to be the allocator's is running. */
  get isInAllocator(): boolean {
    return this.watched.inAllocator || this.#outer?.origin !== undefined;
  }

  #check(member: Member, original: Original): Handler {
    const { watched } = this;
    if (member.kind === "inlined") return this.#tap(member);
    const handle = this.#paired(member, this.#wrap(member, original));
    // As when an allocator's own realloc calls its malloc.
    return (a, b, c, d, context, entry) =>
      watched.inAllocator || watched.abandoned
        ? original(a, b, c, d)
        : handle(a, b, c, d, context, entry);
  }

  /** Holds a release against how its block was allocated, before `handle` carries it out. */
  #paired({ role, kind, subject = 0 }: Member, handle: Handler): Handler {
    const pairing = this.#pairing;
    // A function that only looks like realloc may be the program's own.
    if (!pairing || (role !== "free" && role !== "realloc") || kind === "guessed" || subject !== 0)
      return handle;
    return (a, b, c, d, context, entry) => {
      if (a === 0 || this.#outer?.subject) return handle(a, b, c, d, context, entry);
      this.heap?.noticeRestoring();
      const address = pairing.judge(role, a >>> 0, this.#siteOf(context, entry));
      return handle(address, b, c, d, context, entry);
    };
  }

  #wrap(member: Member, original: Original): Handler {
    const { watched, sites, plan } = this;
    const { kind, role, subject, bias = 0 } = member;
    const [heap, outer, core] = [this.heap!, this.#outer!, { member, original }];
    if (kind === "served") {
      const padded = new PaddedHeap(watched, plan, core, this.#functions, this.#seen);
      return (a, b, c, d, context, entry) => {
        const site = sites.find(context, entry);
        if (role === "__reset" && this.#resets!.holdBack(site)) return 0;
        watched.inAllocator = true;
        try {
          return padded.serve(requestOf(role, a >>> 0, b >>> 0, c >>> 0, d >>> 0), site);
        } finally {
          watched.inAllocator = false;
        }
      };
    }
    if (kind === "named" || kind === "guessed")
      return (a, b, c, d, context, entry) =>
        outer.call(member, original, [a, b, c, d], this.#siteOf(context, entry));
    if (kind === "mixed") {
      return (a, b, c, d, context, entry) => {
        const origin = this.#originOf(member, context, entry);
        const result = original(a, b, c, d);
        heap.adopt(
          result >>> 0,
          subject === undefined ? subject : [a, b, c, d][subject]! >>> 0,
          origin,
        );
        return result;
      };
    }
    if (ALLOCATING.includes(role)) {
      return (a, b, _c, _d, context, entry) => {
        const chunk = heap.allocate(
          core,
          a,
          (subject === 0 ? a : b) >>> 0,
          this.#originOf(member, context, entry),
        );
        return chunk && chunk - bias;
      };
    }
    return (a, b, _c, _d, context, entry) => {
      const pointer = (subject === 0 ? a : b) >>> 0;
      if (subject !== 0) heap.leading = a;
      if (
        pointer !== 0 &&
        heap.release(pointer + bias, () => this.#siteOf(context, entry), outer.subject)
      )
        original(a, b);
      return 0;
    };
  }

  /** A tap's arguments are its two slots and the top of the stack. */
  #tap(member: Member): Handler {
    const { role, bias = 0 } = member;
    const { bumps, taps = [] } = this.plan.allocator!;
    const isFilter = taps.some((tap) => tap.kind === "filter" && tap.member === member);
    const heap = this.heap!;
    return (slot, sizeSlot, top, _, context, entry) => {
      if (this.watched.abandoned) return top;
      const address = slot >>> 0;
      const size = sizeSlot === UNKNOWN_SIZE ? undefined : sizeSlot >>> 0;
      const site = (): Site => this.#siteOf(context, entry);
      if (role === "__reset") {
        // A filter has the cursor in its slot, and can leave it there.
        if (isFilter && address > top >>> 0 && this.#resets!.holdBack(site())) return slot;
        heap.reset();
      } else if (FREEING.includes(role) && bumps) return heap.release(address + bias, site) ? 1 : 0;
      else if (FREEING.includes(role)) return top !== 0 && heap.release(top >>> 0, site) ? top : 0;
      else if (bumps)
        return heap.bump(address, top >>> 0, size, this.#originOf(member, context, entry));
      else heap.adopt(address && address + bias, size, this.#originOf(member, context, entry));
      return top;
    };
  }

  #watch({ kind }: Watcher, original: Original): Handler {
    if (kind === "arena") {
      const slabs = new Slabs(this.watched, this.plan, this.heap ?? this.#namedLender());
      const arenas = new ArenaWatch(this.watched, slabs);
      return (event, arena, address, figures, context, entry) => {
        this.heap?.settle();
        const site = (): Site => this.sites.find(context, entry);
        return arenas.hear(event, arena >>> 0, address >>> 0, figures >>> 0, site);
      };
    }
    if (kind === "pin") {
      const headerSize = this.plan.quirks.collectors[0]?.headerSize ?? 0;
      return (object, _b, _c, _d, context, entry) => {
        const block = this.watched.ledger.blocks.get((object >>> 0) - headerSize);
        if (block) block.pinnedAt = this.sites.find(context, entry);
        return original(object);
      };
    }
    return (a, b, c, d) => {
      const wasStartingUp = this.isStartingUp;
      this.isStartingUp = true;
      try {
        return original(a, b, c, d);
      } finally {
        this.isStartingUp = wasStartingUp;
      }
    };
  }

  /** The stub runtime, which is known by its names and takes nothing back. */
  #namedLender(): Lender {
    const allocate = this.#functions.find(({ member }) => member.role === "__alloc")!.original;
    return { borrow: (size) => allocate(size) >>> 0, repay: () => false };
  }

  #siteOf(context: number, entry: number): Site {
    return this.#outer?.origin?.site ?? this.sites.find(context, entry);
  }

  #originOf({ role }: Member, context: number, entry: number): Origin {
    return this.#outer?.origin ?? { site: this.sites.find(context, entry), allocator: role };
  }
}
