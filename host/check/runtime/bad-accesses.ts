// An access that a probe refused is judged here.

import { count, hex } from "../../phrases.js";
import { VECTOR_SIZE, searchOf, type Search } from "../analysis/searches.js";
import { Op } from "../decode/opcodes.js";
import { accessAt } from "../decode/targets.js";
import type { Tally } from "./findings.js";
import type { HeapBlock, Touch } from "./heap/block.js";
import { describePosition } from "./heap/positions.js";
import type { Hooks } from "./hooks.js";
import { excuse } from "./host/excuse.js";
import { SealedBlock } from "./host/sealed-block.js";
import { collectorOf } from "./leaks/managed.js";
import type { Overruns } from "./stack/overruns.js";
import { placeAt, tidy, type Call, type Code } from "./tracer.js";
import type { Watched } from "./watched.js";

/** After this many faults in a row of one instruction on one block, it is a loop, and only counted. */
const TRACED_REPEATS = 64;
/** A search that reads vectors may be this far past the end of its string. */
const VECTOR_REACH = 63;
const BULK_NAMES: Readonly<Record<number, string>> = {
  [Op.memoryCopy]: "memory.copy",
  [Op.memoryFill]: "memory.fill",
  [Op.memoryInit]: "memory.init",
};

interface Instruction {
  readonly offset: number;
  readonly text: string;
  readonly size: number;
  readonly writes: boolean;
  readonly searches: Search["vectors"];
  streak?: {
    readonly block: HeapBlock | undefined;
    readonly tally: Tally;
    readonly length: number;
  };
}

export class BadAccesses {
  readonly #instructions = new Map<number, Instruction>();

  /** @param allHooks Those of every module that uses the memory. */
  constructor(
    private readonly watched: Watched,
    private readonly code: Code,
    private readonly allHooks: readonly Hooks[],
    private readonly overruns: Overruns,
  ) {}

  /** @param bulk What the instruction does this time, if that varies. */
  judge(address: number, offset: number, bulk?: { size: number; writes: boolean }): void {
    const { allHooks, code, watched } = this;
    if (allHooks.some((hooks) => hooks.isInAllocator)) return;
    const instruction = this.#instructionAt(offset);
    const { size, writes } = bulk ?? instruction;
    const touch = { address, size, writes, offset: code.plan.allocator ? offset : undefined };
    const attempt = { ...touch, offset, text: instruction.text };
    if (this.overruns.judge(attempt, instruction.searches !== undefined)) return;
    for (const { heap } of allHooks)
      if (!heap?.noticeRestoring() && heap?.tags.isPlainly(touch)) return;
    if (this.#isEndOfSearch(address, instruction)) return;

    const found = this.#blockHit(touch);
    if (!found) return;
    const { block } = found;
    if (block && writes) for (const { heap } of allHooks) heap?.tags.save(block, touch);
    if (writes) watched.copy?.distrust();
    // A read counts too, since a write that follows it to the same bytes has no probe.
    if (block instanceof SealedBlock) block.isExcused = true;
    excuse(watched, address, size);
    const trace = (): Call[] => tidy(watched.tracer.capture(placeAt(code, offset)));
    if (this.overruns.continues(attempt, trace)) return;
    const { streak } = instruction;
    const continues = streak !== undefined && streak.block === block;
    if (continues && streak.length >= TRACED_REPEATS) return watched.findings.repeat(streak.tally);

    const verb = writes ? "write" : "read";
    const where = block ? describePosition(address, size, block) : "through a null pointer";
    const tally = watched.findings.add({
      kind: block ? (block.freedAt ? "use-after-free" : "heap-overflow") : "null-access",
      message: `${verb} of ${count(size, "byte")} at ${hex(address)}, ${where}`,
      address,
      size,
      access: verb,
      instruction: instruction.text,
      calls: trace(),
      block,
    });
    instruction.streak = { block, tally, length: continues ? streak.length + 1 : 1 };
  }

  /** Undefined if the access is no fault after all. One in the null page has no block. */
  #blockHit(touch: Touch): { block?: HeapBlock } | undefined {
    const { shadow, ledger, nullPageEnd } = this.watched;
    const { address, size } = touch;
    for (
      let isSettled = false, first;
      (first = address + shadow.firstPoisoned(address, size)) >= address;
    ) {
      if (first < nullPageEnd) return {};
      const block = ledger.meantBy(first);
      // A tag is left poisoned when its chunk goes back, and may be an ordinary word by now.
      if (!block) shadow.unpoison(first, 1);
      else if (this.allHooks.some(({ heap }) => heap?.tags.isAllocators(block, touch)))
        return undefined;
      else if (!isSettled) {
        isSettled = true;
        for (const { heap } of this.allHooks) heap?.tags.follow();
      } else if (!this.#hasGrown(block)) return { block };
    }
    return undefined;
  }

  #isEndOfSearch(address: number, { searches }: Instruction): boolean {
    if (!searches || (searches === "aligned" && address % VECTOR_SIZE !== 0)) return false;
    const last = address + VECTOR_SIZE - 1;
    for (let at = last; at > address - VECTOR_REACH - VECTOR_SIZE; at -= VECTOR_SIZE) {
      const block = at >= 0 ? this.watched.ledger.around(at) : undefined;
      if (!block || block.freedAt) continue;
      if (block.address <= last && block.address + block.room > address - VECTOR_REACH) return true;
    }
    return false;
  }

  /** A collector grows an object into its block's spare bytes without telling the allocator. */
  #hasGrown(block: HeapBlock): boolean {
    const { watched, code } = this;
    const collector = block.freedAt ? undefined : collectorOf(watched, code.plan.quirks, block);
    const size = collector?.sizeOf((address) => watched.word(address), block.address) ?? 0;
    if (size <= block.room || size > block.stride) return false;
    watched.shadow.unpoison(block.address, size);
    watched.ledger.amend(block, () => void (block.size = block.room = size));
    return true;
  }

  #instructionAt(offset: number): Instruction {
    const known = this.#instructions.get(offset);
    if (known) return known;
    const { program, outline, accessors } = this.code.plan;
    const body = program.body(outline.functionAt(offset));
    const at = body.at(offset);
    const {
      name = BULK_NAMES[body.codes[at]!]!,
      size = 0,
      writes = false,
    } = accessAt(body, at, accessors) ?? {};
    const memoryOffset = size > 0 && !body.is(at, Op.call) ? body.values[at]! >>> 0 : 0;
    const readsVector = size === VECTOR_SIZE && !writes;
    const searches = readsVector ? searchOf(this.code.plan, body.index).vectors : undefined;
    const text = memoryOffset ? `${name} offset=${memoryOffset}` : name;
    const instruction = { offset, text, size, writes, searches };
    this.#instructions.set(offset, instruction);
    return instruction;
  }
}
