// Where a hook was called from. The rewritten code passes a hash of its own calls, so those are
// traced once. The JavaScript callers are in no hash. They are traced once for each call from the
// host, as long as an allowance lasts: a program that makes many cheap calls would crawl otherwise.

import type { CodeFrame } from "../model.js";
import { CONTEXT_DEPTH } from "../rewrite/contexts.js";
import { framesOf, isPlace, keyOf, tidy, type Call, type Place, type Tracer } from "./tracer.js";

const CALLER_DEPTH = 16;
/** Traces of the callers that each context gets, whatever the allowance. */
const TRACES_PER_CONTEXT = 16;
const FULL_ALLOWANCE = 256;
/** More traces, for contexts that hold more blocks than ever. Those are where leaks come from. */
const GROWTH_TRACES = 4096;
/** A trace is earned by this many hooks. */
const HOOKS_PER_TRACE = 10_000;
/** With more contexts or sites than this, those that hold no block are forgotten. */
const MAX_REMEMBERED = 50_000;

export class Site {
  liveBytes = 0;
  liveCount = 0;
  peakBytes = 0;
  totalBytes = 0;
  allocCount = 0;
  /** Its blocks belong to a garbage collector. */
  readonly isManaged: boolean;
  /** Its blocks may be held by locals until the program returns. */
  readonly isLasting: boolean;

  /** If it has JavaScript callers: the site of the same calls, for when those are not traced. */
  bare: Site | undefined;

  #frames: readonly CodeFrame[] | undefined;

  constructor(readonly calls: readonly Call[]) {
    const places = calls.filter(isPlace);
    const [first] = places;
    this.isManaged = places
      .slice(0, 4)
      .some(({ code, index }) => code.plan.quirks.managedAllocators.includes(index));
    this.isLasting = first?.code.plan.quirks.lastingAllocators.includes(first.index) ?? false;
  }

  get frames(): readonly CodeFrame[] {
    return (this.#frames ??= framesOf(this.calls));
  }
}

interface Context {
  readonly places: readonly Call[];
  /** Its site when the callers are not known. */
  readonly bare: Site;
  traces: number;
  /** Its sites that have callers, and the most blocks that it has been seen to hold. */
  readonly traced: Set<Site>;
  mostHeld: number;
  /** The last call from the host that reached it, and its site then. */
  entry: number;
  site: Site;
}

export type CallerPolicy = "none" | "allowance" | "all";

/** The sites of one memory. */
export class SiteTable {
  /** Has the totals of the sites that were forgotten. */
  readonly #forgotten = new Site([{ function: "(other sites)" }]);
  readonly #sites = new Map<string, Site>();
  #limit = MAX_REMEMBERED;
  /** Goes up when sites are forgotten. */
  generation = 0;

  all(): Site[] {
    return [...this.#sites.values(), this.#forgotten].filter(({ allocCount }) => allocCount > 0);
  }

  intern(calls: readonly Call[]): Site {
    const key = keyOf(calls);
    let site = this.#sites.get(key);
    if (!site) this.#sites.set(key, (site = new Site(calls)));
    return site;
  }

  trim(): void {
    if (this.#sites.size < this.#limit) return;
    const rest = this.#forgotten;
    for (const [key, site] of this.#sites) {
      if (site.liveCount > 0) continue;
      rest.totalBytes += site.totalBytes;
      rest.allocCount += site.allocCount;
      rest.peakBytes = Math.max(rest.peakBytes, site.peakBytes);
      this.#sites.delete(key);
    }
    this.#limit = this.#sites.size + MAX_REMEMBERED;
    this.generation++;
  }
}

/** Finds the sites of one instance's hooks. */
export class SiteFinder {
  readonly #table: SiteTable;
  readonly #tracer: Tracer;
  readonly #policy: CallerPolicy;
  readonly #contexts = new Map<number, Context>();
  #generation = 0;
  /** In hooks. */
  #allowance = FULL_ALLOWANCE * HOOKS_PER_TRACE;
  #growthTraces = GROWTH_TRACES;
  /** The last call from the host whose callers were traced. */
  #entry = -1;
  #callers: readonly Call[] = [];
  /** The last call of the allocator. It is set once the instance exists. */
  lastCaller: () => Place | undefined = () => undefined;

  constructor(table: SiteTable, tracer: Tracer, policy: CallerPolicy) {
    this.#table = table;
    this.#tracer = tracer;
    this.#policy = policy;
  }

  find(hash: number, entry: number): Site {
    const context = this.#generation === this.#table.generation && this.#contexts.get(hash);
    if (!context) return this.#meet(hash, entry);
    if (this.#policy === "none") return context.bare;
    if (this.#allowance < FULL_ALLOWANCE * HOOKS_PER_TRACE) this.#allowance++;
    if (context.entry === entry) return context.site;
    if (this.#entry !== entry) {
      if (!this.#mayTrace(context)) return context.bare;
      const { callers } = this.#trace(entry);
      if (this.#entry !== entry) return this.#withCallers(context, callers);
    }
    context.entry = entry;
    return (context.site = this.#withCallers(context, this.#callers));
  }

  #withCallers({ places, bare, traced }: Context, callers: readonly Call[]): Site {
    const site = this.#table.intern([...places, ...callers]);
    if (site !== bare) site.bare = bare;
    if (site !== bare && traced.size < TRACES_PER_CONTEXT) traced.add(site);
    return site;
  }

  #meet(hash: number, entry: number): Site {
    const table = this.#table;
    table.trim();
    if (this.#generation !== table.generation || this.#contexts.size >= MAX_REMEMBERED)
      this.#contexts.clear();
    this.#generation = table.generation;
    const { places, callers } = this.#trace(entry);
    const bare = table.intern(places);
    const context = {
      places,
      bare,
      traces: 1,
      traced: new Set<Site>(),
      mostHeld: 0,
      entry,
      site: bare,
    };
    if (this.#policy !== "none") context.site = this.#withCallers(context, callers);
    this.#contexts.set(hash, context);
    return context.site;
  }

  #mayTrace(context: Context): boolean {
    if (this.#policy === "all" || context.traces++ < TRACES_PER_CONTEXT) return true;
    if (this.#allowance < HOOKS_PER_TRACE)
      return this.#growthTraces > 0 && this.#isGrowing(context);
    this.#allowance -= HOOKS_PER_TRACE;
    return true;
  }

  #isGrowing(context: Context): boolean {
    let held = context.bare.liveCount;
    for (const { liveCount } of context.traced) held += liveCount;
    if (held <= context.mostHeld) return false;
    context.mostHeld = held;
    this.#growthTraces--;
    return true;
  }

  #trace(entry: number): { places: Call[]; callers: Call[] } {
    const calls = this.#tracer.capture(this.lastCaller());
    const code = (calls[0] as Place | undefined)?.code;
    const outside = calls.findIndex((call) => !isPlace(call) || call.code !== code);
    const split = outside < 0 ? calls.length : outside;
    const callers = tidy(calls.slice(split)).slice(0, CALLER_DEPTH);
    // Another module's calls do not last for the whole of the entry, as the host's do.
    if (!callers[0] || !isPlace(callers[0])) [this.#entry, this.#callers] = [entry, callers];
    return { places: tidy(calls.slice(0, split)).slice(0, CONTEXT_DEPTH), callers };
  }
}
