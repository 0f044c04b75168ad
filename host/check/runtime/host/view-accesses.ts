// What linmem's own views and bound calls are about to do is judged here, as a probe's access is.

import { captureStack } from "../../../heap/frames.js";
import type { AccessCheck, Use } from "../../../memory/access-check.js";
import { count, hex } from "../../../phrases.js";
import type { Quirks } from "../../toolchains/quirks.js";
import type { Tally } from "../findings.js";
import type { HeapBlock } from "../heap/block.js";
import { describePosition } from "../heap/positions.js";
import type { Hooks } from "../hooks.js";
import { collectorOf } from "../leaks/managed.js";
import { isPlace, tidy, type Call } from "../tracer.js";
import type { Watched } from "../watched.js";
import { excuse } from "./excuse.js";

const TRACE_DEPTH = 40;
/** After this many like faults in a row on one block, it is a loop, and only counted. */
const TRACED_REPEATS = 64;
/** How V8 and Firefox place the code that linmem generates. */
const GENERATED = /^eval at .*\bcore\.js|\bcore\.js line \d+ > Function/;

interface Streak {
  readonly block: HeapBlock;
  readonly use: Use;
  readonly field: string | undefined;
  readonly tally: Tally;
  readonly length: number;
}

export class ViewAccesses {
  #streak: Streak | undefined;

  /** @param allHooks Those of every module that uses the memory. */
  constructor(
    private readonly watched: Watched,
    private readonly quirks: Quirks,
    private readonly allHooks: readonly Hooks[],
  ) {}

  readonly check: AccessCheck = (use, address, size, field) => {
    if (size > 0 && this.watched.shadow.probeRange(address, size))
      this.#judge(use, address, size, field);
  };

  #judge(use: Use, address: number, size: number, field: string | undefined): void {
    const { allHooks, watched } = this;
    if (allHooks.some((hooks) => hooks.isInAllocator)) return;
    for (const { heap } of allHooks) if (heap && !heap.noticeRestoring()) heap.tags.follow();
    const block = this.#blockHit(address, size);
    if (!block) return;
    // C lets a pointer be just past the end.
    if (use === "pass" && !block.freedAt && address === block.address + block.size) return;
    if (use === "write") {
      const touch = { address, size, writes: true, offset: undefined };
      for (const { heap } of allHooks) heap?.tags.save(block, touch);
      watched.copy?.distrust();
      excuse(watched, address, size);
    }
    const streak = this.#streak;
    const continues = streak?.block === block && streak.use === use && streak.field === field;
    if (continues && streak.length >= TRACED_REPEATS) return watched.findings.repeat(streak.tally);

    const bytes = `${count(size, "byte")} at ${hex(address)}`;
    const what = use === "pass" ? `the host passed ${bytes}` : `${use} of ${bytes} by the host`;
    const tally = watched.findings.add({
      kind: block.freedAt ? "use-after-free" : "heap-overflow",
      message: `${what}, ${describePosition(address, size, block)}`,
      address,
      size,
      ...(use !== "pass" && { access: use }),
      ...(field !== undefined && { field }),
      calls: this.#calls(),
      block,
    });
    this.#streak = { block, use, field, tally, length: continues ? streak.length + 1 : 1 };
  }

  /** Poisoned bytes that are in no block are passed over. */
  #blockHit(address: number, size: number): HeapBlock | undefined {
    const { shadow, ledger } = this.watched;
    const end = address + size;
    for (let at = address; at < end; at++) {
      const offset = shadow.firstPoisoned(at, end - at);
      if (offset < 0) break;
      const block = ledger.meantBy((at += offset));
      if (block && !this.#hasGrownOver(block, at)) return block;
    }
    return undefined;
  }

  /** A collector grows an object into its block's spare bytes without telling the allocator. */
  #hasGrownOver(block: HeapBlock, address: number): boolean {
    const { watched } = this;
    const collector = block.freedAt ? undefined : collectorOf(watched, this.quirks, block);
    const size = collector?.sizeOf((at) => watched.word(at), block.address) ?? 0;
    return size <= block.stride && address >= block.address && address < block.address + size;
  }

  /** The engine's own functions, such as `Array.from`, have no line. */
  #calls(): Call[] {
    const calls = tidy(this.watched.tracer.callsOf(captureStack(TRACE_DEPTH)));
    return calls.filter(
      (call) => isPlace(call) || (call.line !== undefined && !GENERATED.test(call.file ?? "")),
    );
  }
}
