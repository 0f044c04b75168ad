// An access that a probe refused is judged here.

import { count, hex } from "../../phrases.js";
import type { CheckedInstruction } from "../rewrite/origins.js";
import type { Tally } from "./findings.js";
import type { HeapBlock } from "./ledger.js";
import { describePosition } from "./positions.js";
import { placeAt, tidy, type Code } from "./tracer.js";
import type { Watched } from "./watched.js";

/** After this many faults in a row of one instruction on one block, it is a loop, and only counted. */
const TRACED_REPEATS = 64;
/** A search that reads vectors may be this far past the end of its string. */
const VECTOR_REACH = 63;
/** An AssemblyScript object starts this far into its block, and has its size in the word before. */
const OBJECT_HEADER = 16;
const WORD = 4;

interface Streak {
  readonly block: HeapBlock | undefined;
  readonly tally: Tally;
  length: number;
}

export class BadAccesses {
  readonly #watched: Watched;
  readonly #code: Code;
  readonly #streaks = new Map<CheckedInstruction, Streak>();

  constructor(watched: Watched, code: Code) {
    this.#code = code;
    this.#watched = watched;
  }

  judge(address: number, size: number, instruction: CheckedInstruction): void {
    const { shadow, ledger, findings, tracer, nullPageEnd, inAllocator } = this.#watched;
    if (inAllocator) return;
    if (this.#isEndOfSearch(address, size, instruction)) return;
    if (this.#grantsUsableSize(address, instruction)) return;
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
      calls: tidy(tracer.capture(placeAt(this.#code, instruction.offset))),
      block,
    });
    this.#streaks.set(instruction, { block, tally, length: continues ? streak.length + 1 : 1 });
  }

  #isEndOfSearch(address: number, size: number, { leniency, offset }: CheckedInstruction): boolean {
    if (leniency !== "vector") return false;
    const { plan, origins } = this.#code;
    if (address % size !== 0 && !plan.exemptions.unalignedSearches.has(origins.functionAt(offset)))
      return false;
    const { ledger } = this.#watched;
    for (let at = address + size - 1; at > address - VECTOR_REACH - size; at -= size) {
      const block = at >= 0 ? ledger.around(at) : undefined;
      if (!block || block.freedAt) continue;
      const end = block.address + block.size;
      if (block.address < address + size && end > address - VECTOR_REACH) return true;
    }
    return false;
  }

  /** A program that works out a block's usable size from its header may then use all of that. */
  #grantsUsableSize(header: number, { offset }: CheckedInstruction): boolean {
    if (!this.#code.plan.exemptions.sizeReads.has(offset)) return false;
    const block = this.#watched.ledger.blocks.get(header + WORD);
    if (!block || block.freedAt || block.source.family !== "c") return false;
    this.#stretch(block, ((block.size + WORD + 7) & -8) - WORD);
    return true;
  }

  /** AssemblyScript grows an object into its block's spare bytes without telling the allocator. */
  #hasGrown(block: HeapBlock): boolean {
    if (!block.site.isManaged || block.freedAt) return false;
    const watched = this.#watched;
    const size = OBJECT_HEADER + watched.word(block.address + OBJECT_HEADER - WORD);
    if (size <= block.size || size >= block.size + OBJECT_HEADER + block.source.trailer)
      return false;
    this.#stretch(block, size);
    return true;
  }

  #stretch(block: HeapBlock, size: number): void {
    this.#watched.shadow.unpoison(block.address, size);
    this.#watched.ledger.stretch(block, size);
  }
}
