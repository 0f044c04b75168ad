import { count } from "../../phrases.js";
import type { CheckOptions, CheckReport, CheckedBlock, Checker, CodeFrame } from "../model.js";
import type { Coverage, Gap, HeapProfile, ReportOptions } from "../model.js";
import { coverageOf } from "./coverage.js";
import { Findings, type Fault } from "./findings.js";
import { GuardedHeap } from "./guarded-heap.js";
import { findLeaks, type Range } from "./leaks.js";
import { Ledger } from "./ledger.js";
import { createShadow } from "./shadow.js";
import type { StackWatch } from "./stack-watch.js";
import { Tracer, framesOf, isPlace, tidy, type Call, type Code } from "./tracer.js";
import { Watched } from "./watched.js";

const DEFAULT_QUARANTINE = 8 << 20;
const PAGE_SIZE = 0x1_0000;
/** The quarantine takes at most this part of a memory that cannot grow far. */
const QUARANTINE_SHARE = 1 / 8;

/** An instance, as its memory's checker knows it. */
export interface Tenant {
  readonly code: Code;
  readonly stack: StackWatch | undefined;
  readonly globals: readonly WebAssembly.Global[];
}

/** See `Checker`. The first module to use the memory decides the options. */
export class MemoryChecker implements Checker {
  readonly watched: Watched;
  /** Absent if there is only a profile. */
  readonly heap: GuardedHeap | undefined;
  readonly tenants: Tenant[] = [];
  /** The calls that were running when the program called exit, and so never returned. */
  exitCalls: readonly Call[] | undefined;
  readonly #quarantineBytes: number;

  constructor({ plan }: Code, options: CheckOptions) {
    this.watched = new Watched(createShadow(), new Ledger(), new Tracer(), new Findings(options));
    const share = (plan.outline.memories[0]!.maximum ?? Infinity) * PAGE_SIZE * QUARANTINE_SHARE;
    const quarantine = options.quarantineBytes ?? Math.min(DEFAULT_QUARANTINE, share);
    this.#quarantineBytes = quarantine;
    this.heap = plan.checksAccesses ? new GuardedHeap(this.watched, quarantine) : undefined;
  }

  get memory(): WebAssembly.Memory {
    return this.watched.memory;
  }

  get modules(): Coverage[] {
    const hasHeap = this.#outcomes().includes("found");
    const hasQuarantine = this.#quarantineBytes > 0;
    const hasNullPage = this.watched.nullPageEnd > 0;
    return this.tenants.map(({ code, stack }) =>
      coverageOf(code, {
        hasHeap,
        hasQuarantine,
        hasNullPage,
        knowsStackEnd: stack?.low() !== undefined,
      }),
    );
  }

  report({ interrupted, leaks = true }: ReportOptions = {}): CheckReport {
    const { modules, heap } = this;
    const outcomes = this.#outcomes();
    const gaps = new Map(
      modules.flatMap(({ unchecked }) => unchecked).map((gap) => [gap.reason, gap]),
    );
    const unchecked = [...gaps.values()];
    let found: Fault[] = [];
    if (heap && leaks) found = this.#leaks(interrupted, unchecked);
    else if (heap)
      unchecked.push({ kinds: ["leak", "stack-leak"], reason: "leaks were not asked for" });
    return {
      ...this.watched.findings.list(found),
      modules,
      unchecked,
      heapChecked: !!heap && (outcomes.includes("found") || !outcomes.includes("unknown")),
      ...(outcomes.includes("found") && { live: this.watched.ledger.live() }),
    };
  }

  profile(): HeapProfile {
    return this.watched.ledger.profile();
  }

  blocks(): CheckedBlock[] {
    return this.watched.ledger.inOrder().map((block) => block.describe());
  }

  stackOf(error: unknown): CodeFrame[] {
    return framesOf(tidy(this.watched.tracer.callsOf(error)));
  }

  /** The watches that each have a stack of their own. A side module runs on its main module's. */
  stacks(): StackWatch[] {
    const all = this.tenants.flatMap(({ stack }) => stack ?? []);
    return all.filter(
      (stack) => all.find((each) => each.globals.pointer === stack.globals.pointer) === stack,
    );
  }

  #outcomes(): string[] {
    return this.tenants.map(({ code }) => code.plan.allocator.outcome);
  }

  #leaks(interrupted: string | undefined, gaps: Gap[]): Fault[] {
    const { watched, tenants, exitCalls } = this;
    const running = [...(exitCalls ?? []), ...watched.tracer.capture()].filter(isPlace);
    const leaks = findLeaks(watched, {
      values: tenants.flatMap(({ globals }) => globals.map(({ value }) => value as number)),
      dead: tenants.flatMap(deadRanges),
    });
    const isAtRest = interrupted === undefined && running.length === 0;
    if (isAtRest) return [...leaks, ...this.stacks().flatMap((stack) => stack.leaks())];

    const cause = interrupted ?? (exitCalls ? "the program called exit" : "a call is running");
    if (!exitCalls) gaps.push({ kinds: ["stack-leak"], reason: cause });
    const seesAll =
      interrupted === undefined &&
      running.every(({ code, index }) => code.plan.transparent.has(index));
    if (seesAll || leaks.length === 0) return leaks;
    const blocks = count(
      leaks.reduce((sum, leak) => sum + leak.count!, 0),
      "block",
    );
    const reason = `${cause}, and the locals of its unfinished calls may point to the ${blocks} that nothing in memory does`;
    gaps.push({ kinds: ["leak"], reason });
    return [];
  }
}

function deadRanges({ code: { plan }, stack, globals }: Tenant): Range[] {
  const buffers = plan.scratchBuffers.flatMap(({ global, size }): Range[] => {
    const address = globals[plan.rootGlobals.indexOf(global)]?.value as number | undefined;
    return address ? [[address >>> 0, (address >>> 0) + size]] : [];
  });
  return stack ? [stack.deadRange(), ...buffers] : buffers;
}
