import { count } from "../../phrases.js";
import type { CheckOptions, CheckReport, CheckedBlock, Checker, CodeFrame } from "../model.js";
import type { Coverage, Gap, HeapProfile, ReportOptions } from "../model.js";
import { checkReportOptions } from "../options.js";
import type { Quirks } from "../toolchains/quirks.js";
import { coverageOf } from "./coverage.js";
import { Findings } from "./findings.js";
import { Ledger } from "./heap/ledger.js";
import { Quarantine } from "./heap/quarantine.js";
import type { Hooks } from "./hooks.js";
import { inspectAll } from "./host/sweep.js";
import { ViewAccesses } from "./host/view-accesses.js";
import { offerToViews } from "./host/words.js";
import type { Constants, Range, Roots } from "./leaks/roots.js";
import { findLeaks, type Leaks } from "./leaks/search.js";
import { createShadow } from "./shadow.js";
import type { StackWatch } from "./stack-watch.js";
import { Tracer, framesOf, isPlace, tidy, type Call, type Code, type Place } from "./tracer.js";
import { Watched } from "./watched.js";

const DEFAULT_QUARANTINE = 8 << 20;
const PAGE_SIZE = 0x1_0000;
/** The quarantine takes at most this part of a memory that cannot grow far. */
const QUARANTINE_SHARE = 1 / 8;
const NO_LEAKS: Leaks = { lost: [], possiblyLost: [] };

/** An instance, as its memory's checker knows it. */
export interface Tenant {
  readonly code: Code;
  readonly stack: StackWatch | undefined;
  readonly globals: readonly WebAssembly.Global[];
  /** Where the host put its data, if the host did. */
  readonly memoryBase: number | undefined;
  readonly constants: readonly Constants[];
  readonly deadWords: () => Range[];
}

/** See `Checker`. The first module to use the memory decides the options. */
export class MemoryChecker implements Checker {
  readonly watched: Watched;
  /** False if there is only a profile. */
  readonly checksAccesses: boolean;
  readonly tenants: Tenant[] = [];
  readonly hooks: Hooks[] = [];
  /** The calls that were running when the program called exit, and so never returned. */
  exitCalls: readonly Call[] | undefined;

  constructor({ plan }: Code, options: CheckOptions) {
    const limits = plan.outline.memories[0]!;
    const share = (limits.maximum ?? Infinity) * PAGE_SIZE * QUARANTINE_SHARE;
    const quarantine = new Quarantine(
      options.quarantineBytes ?? Math.min(DEFAULT_QUARANTINE, share),
    );
    const shadow = createShadow(plan.shadowRoute === "memory" ? limits : undefined);
    this.watched = new Watched(
      shadow,
      plan.shadowRoute === "copy",
      new Ledger(),
      quarantine,
      new Tracer(),
      new Findings(options),
    );
    offerToViews(this.watched, new ViewAccesses(this.watched, plan.quirks, this.hooks).check);
    this.checksAccesses = plan.checksAccesses;
  }

  get memory(): WebAssembly.Memory {
    return this.watched.memory;
  }

  /** Those of the module that has the allocator. */
  get quirks(): Quirks {
    const { tenants } = this;
    return (tenants.find(({ code }) => code.plan.allocator) ?? tenants[0]!).code.plan.quirks;
  }

  get modules(): Coverage[] {
    const { abandoned, notes, quarantine, nullPageEnd } = this.watched;
    const shared = {
      hasHeap: this.#outcomes().includes("found"),
      hasQuarantine: quarantine.capacity > 0,
      hasNullPage: nullPageEnd > 0,
      abandoned,
      notes,
    };
    return this.tenants.map(({ code, stack }) =>
      coverageOf(code, { ...shared, knowsStackEnd: stack?.low() !== undefined }),
    );
  }

  report(options: ReportOptions = {}): CheckReport {
    const { interrupted, leaks = true } = options;
    checkReportOptions(options);
    this.#settle();
    const { modules, checksAccesses, watched } = this;
    if (checksAccesses && !this.hooks.some((hooks) => hooks.isInAllocator)) inspectAll(watched);
    const outcomes = this.#outcomes();
    const hasHeap = outcomes.includes("found") && !watched.abandoned;
    const gaps = new Map(
      modules.flatMap(({ unchecked }) => unchecked).map((gap) => [gap.reason, gap]),
    );
    const unchecked = [...gaps.values()];
    if (checksAccesses && !leaks)
      unchecked.push({ kinds: ["leak", "stack-leak"], reason: "leaks were not asked for" });
    const { lost, possiblyLost } =
      checksAccesses && leaks ? this.#leaks(interrupted, unchecked) : NO_LEAKS;
    return {
      ...watched.findings.list(lost),
      modules,
      unchecked,
      heapChecked: checksAccesses && (hasHeap || outcomes.every((outcome) => outcome === "absent")),
      ...(possiblyLost.length > 0 && { possiblyLost: watched.findings.describe(possiblyLost) }),
      ...(hasHeap && { live: watched.ledger.live() }),
    };
  }

  profile(): HeapProfile {
    this.#settle();
    return this.watched.ledger.profile();
  }

  blocks(): CheckedBlock[] {
    this.#settle();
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

  /** Where a search for pointers would start now. */
  roots(): Roots {
    return this.#rootsWhen(this.#running().length === 0);
  }

  #running(): Place[] {
    return [...(this.exitCalls ?? []), ...this.watched.tracer.capture()].filter(isPlace);
  }

  #settle(): void {
    for (const { heap } of this.hooks) if (heap && !heap.noticeRestoring()) heap.tags.follow();
  }

  #outcomes(): string[] {
    return this.tenants.map(({ code }) => code.plan.search.outcome);
  }

  #leaks(interrupted: string | undefined, gaps: Gap[]): Leaks {
    const { watched, exitCalls } = this;
    const running = this.#running();
    const isAtRest = interrupted === undefined && running.length === 0;
    const isSought = !gaps.some(({ kinds }) => kinds.includes("leak"));
    const leaks = isSought ? findLeaks(watched, this.quirks, this.#rootsWhen(isAtRest)) : NO_LEAKS;
    if (isAtRest)
      return {
        ...leaks,
        lost: [...leaks.lost, ...this.stacks().flatMap((stack) => stack.leaks())],
      };

    const cause = interrupted ?? (exitCalls ? "the program called exit" : "a call is running");
    if (!exitCalls) gaps.push({ kinds: ["stack-leak"], reason: cause });
    if ((interrupted === undefined && running.every(isTransparent)) || leaks.lost.length === 0)
      return leaks;
    const blocks = count(
      leaks.lost.reduce((sum, leak) => sum + leak.count!, 0),
      "block",
    );
    const reason = `${cause}, and the locals of its unfinished calls may point to the ${blocks} that nothing in memory does`;
    gaps.push({ kinds: ["leak"], reason });
    return NO_LEAKS;
  }

  #rootsWhen(isAtRest: boolean): Roots {
    const { tenants } = this;
    const { copy } = this.watched;
    const dead = tenants.flatMap(({ stack, deadWords }) => [
      ...(stack?.deadRanges(isAtRest) ?? []),
      ...deadWords(),
    ]);
    return {
      isAtRest,
      values: tenants.flatMap(({ globals }) => globals.map(({ value }) => value as number)),
      anchors: tenants.flatMap(({ memoryBase }) => memoryBase ?? []),
      dead: copy ? [...dead, copy.range] : dead,
      constants: tenants.flatMap(({ constants }) => constants),
    };
  }
}

/** Whether a function keeps no pointer in a local, where the search for leaks cannot look. */
function isTransparent({ code: { plan }, index }: Place): boolean {
  const { transparent, opaque } = plan.quirks;
  return (
    transparent.includes(index) ||
    !(plan.program.survey[index]!.isOptimised || opaque.includes(index))
  );
}
