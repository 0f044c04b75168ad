// An access that a probe refused is judged here.

import { count, hex } from "../../phrases.js";
import type { CheckedInstruction } from "../rewrite/origins.js";
import type { Tally } from "./findings.js";
import type { HeapBlock } from "./ledger.js";
import { describePosition } from "./positions.js";
import { tidy } from "./tracer.js";
import type { Watched } from "./watched.js";

/** After this many faults in a row of one instruction on one block, it is a loop, and only counted. */
const TRACED_REPEATS = 64;
/** A search that reads vectors may be this far past the end of its string. */
const VECTOR_REACH = 63;
/** An AssemblyScript object starts this far into its block, and has its size in the word before. */
const OBJECT_HEADER = 16;

interface Streak {
  readonly block: HeapBlock | undefined;
  readonly tally: Tally;
  length: number;
}

export class BadAccesses {
  readonly #watched: Watched;
  readonly #streaks = new Map<CheckedInstruction, Streak>();

  constructor(watched: Watched) {
    this.#watched = watched;
  }

  judge(address: number, size: number, instruction: CheckedInstruction): void {
    const { shadow, ledger, findings, tracer, nullPageEnd, inAllocator } = this.#watched;
    if (inAllocator) return;
    if (instruction.leniency === "vector" && this.#isEndOfSearch(address, size)) return;
    const first = address + shadow.firstPoisoned(address, size);
    const block = first < nullPageEnd ? undefined : ledger.around(first);
    if (block && this.#hasGrown(block) && !shadow.probeRange(address, size)) return;

    const streak = this.#streaks.get(instruction);
    const continues = streak !== undefined && streak.block === block;
    if (continues && streak.length >= TRACED_REPEATS) return findings.repeat(streak.tally);

    const { access, memoryOffset } = instruction;
    const verb = access.writes ? "write" : "read";
    const where = block
      ? `, ${describePosition(address, size, block)}`
      : ", through a null pointer";
    const tally = findings.add({
      kind: block ? (block.freedAt ? "use-after-free" : "heap-overflow") : "null-access",
      message: `${verb} of ${count(size, "byte")} at ${hex(address)}${where}`,
      address,
      size,
      access: verb,
      instruction: memoryOffset ? `${access.name} offset=${memoryOffset}` : access.name,
      calls: tidy(tracer.capture()),
      block,
    });
    this.#streaks.set(instruction, { block, tally, length: continues ? streak.length + 1 : 1 });
  }

  #isEndOfSearch(address: number, size: number): boolean {
    const { ledger } = this.#watched;
    for (let at = address + size - 1; at > address - VECTOR_REACH - size; at -= size) {
      const block = at >= 0 ? ledger.around(at) : undefined;
      if (!block || block.freedAt) continue;
      const end = block.address + block.size;
      if (block.address < address + size && end > address - VECTOR_REACH) return true;
    }
    return false;
  }

  /** AssemblyScript grows an object into its block's spare bytes without telling the allocator. */
  #hasGrown(block: HeapBlock): boolean {
    if (!block.site.isManaged || block.freedAt) return false;
    const watched = this.#watched;
    const size = OBJECT_HEADER + watched.word(block.address + OBJECT_HEADER - 4);
    if (size <= block.size || size >= block.size + OBJECT_HEADER + block.source.trailer)
      return false;
    watched.shadow.unpoison(block.address, size);
    watched.ledger.stretch(block, size);
    return true;
  }
}
