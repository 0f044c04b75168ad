import type { WordMemory } from "../allocators/allocator.js";
import type { Findings } from "./findings.js";
import type { Ledger } from "./heap/ledger.js";
import type { Quarantine } from "./heap/quarantine.js";
import { ShadowCopy } from "./shadow-copy.js";
import type { Shadow } from "./shadow.js";
import { LiveFrames } from "./stack/live-frames.js";
import type { Tracer } from "./tracer.js";

const WORD = 4;

/** One memory and what is known of it, shared by all the modules that use it. */
export class Watched implements WordMemory {
  /** Set as soon as the first module is instantiated, which is before any code runs. */
  memory!: WebAssembly.Memory;
  readonly shadow: Shadow;
  readonly copy: ShadowCopy | undefined;
  readonly frames: LiveFrames;
  nullPageEnd = 0;
  /** True while the allocator runs. What it does then is its own business. */
  inAllocator = false;
  /** What the run has shown of the limits of its checks. */
  readonly notes = new Set<string>();
  /** Why the heap is no longer checked, once that is so. */
  abandoned: string | undefined;
  /** Goes up whenever the heap is forgotten. */
  generation = 0;
  #bytes = new Uint8Array();

  constructor(
    shadow: Shadow,
    isCopied: boolean,
    readonly ledger: Ledger,
    readonly quarantine: Quarantine,
    readonly tracer: Tracer,
    readonly findings: Findings,
  ) {
    this.copy = isCopied ? new ShadowCopy(shadow, () => this.bytes) : undefined;
    this.shadow = this.copy?.follow() ?? shadow;
    this.frames = new LiveFrames(shadow);
  }

  get bytes(): Uint8Array {
    // Growing the memory empties the old array.
    return this.#bytes.length > 0
      ? this.#bytes
      : (this.#bytes = new Uint8Array(this.memory.buffer));
  }

  word(address: number): number {
    const { bytes } = this;
    if (address < 0 || address + WORD > bytes.length) return 0;
    const low = bytes[address]! | (bytes[address + 1]! << 8);
    return (low | (bytes[address + 2]! << 16) | (bytes[address + 3]! << 24)) >>> 0;
  }

  setWord(address: number, value: number): void {
    const { bytes } = this;
    for (let i = 0; i < WORD; i++) bytes[address + i] = value >>> (8 * i);
  }

  /** Drops every block, and leaves the memory as it is. */
  forgetHeap(): void {
    this.generation++;
    this.copy?.abandon();
    for (const block of this.ledger.blocks.values()) {
      this.ledger.remove(block);
      this.shadow.unpoison(block.base, block.total);
    }
    this.quarantine.clear();
  }

  /** Stops checking a heap whose allocator is not what it seemed. */
  abandon(reason: string): void {
    this.abandoned ??= reason;
    this.forgetHeap();
  }
}
