// Follows one instance's stack pointer. The rewritten code calls in only when the pointer goes lower
// than it has ever been, and when the host reserves or restores a part of the stack.

import { count, hex } from "../../phrases.js";
import type { Fault } from "./findings.js";
import type { Range } from "./leaks/roots.js";
import type { Site, SiteFinder } from "./sites.js";
import { placeAt, tidy, type Code } from "./tracer.js";
import type { Watched } from "./watched.js";

/** A function that calls no other may use this much below the pointer without moving it. */
const LEAF_ROOM = 128;
const NEVER = -(2 ** 31);
/** A host may keep a few reservations for good, as Emscripten does for `argv`. */
const LASTING_RESERVATIONS = 16;

export interface StackGlobals {
  readonly pointer: WebAssembly.Global;
  readonly mark: WebAssembly.Global;
  readonly rest: WebAssembly.Global;
  readonly opener: WebAssembly.Global;
}

interface Reservation {
  readonly from: number;
  readonly to: number;
  readonly site: Site;
  readonly opener: number;
}

export class StackWatch {
  readonly top: number;
  readonly #reservations: Reservation[] = [];
  #lowest: number;
  #hasOverflowed = false;

  constructor(
    private readonly code: Code,
    private readonly watched: Watched,
    private readonly sites: SiteFinder,
    readonly globals: StackGlobals,
    /** The low end of the stack, as well as it is known just now. */
    readonly low: () => number | undefined,
  ) {
    this.top = this.#lowest = this.pointer;
    globals.mark.value = globals.rest.value = this.top;
  }

  get pointer(): number {
    return this.globals.pointer.value as number;
  }

  /** Tells the shadow of the module's frames, and the module where they went. */
  guardFrames(table: WebAssembly.Global, boundsEnd: WebAssembly.Global): void {
    const { frames } = this.watched;
    const plan = this.code.plan.frames;
    if (!plan) return;
    const address = frames.add(this.code, this.top, this.low());
    const last = plan.statics.at(-1);
    // Every layout's address is then one that the shadow refuses.
    table.value = address ?? -plan.table.words.byteLength;
    boundsEnd.value = Math.max(frames.top, last ? last.address + last.size : 0);
  }

  /** Returns the new mark. */
  lowered(to: number, from: number): number {
    const low = this.low() ?? 0;
    // A coroutine's stack is somewhere else, and its bounds are not known.
    if (from < low || from > this.top) return this.#lowest;
    this.#lowest = Math.max(to, low);
    if (to >= low) return to;
    this.#hasOverflowed = true;
    const room = count(this.top - low, "byte");
    this.watched.findings.add({
      kind: "stack-overflow",
      message: `a frame of ${count(from - to, "byte")} goes ${count(low - to, "byte")} past the end of the stack at ${hex(low)}, which has ${room}`,
      address: to >>> 0,
      size: from - to,
      calls: tidy(this.watched.tracer.capture()),
    });
    return NEVER;
  }

  reserved(to: number, from: number, opener: number, context: number, entry: number): void {
    if (to !== from)
      this.#reservations.push({ from, to, opener, site: this.sites.find(context, entry) });
  }

  /** Returns the opener from before what is given back. JavaScript is slow to set a global itself. */
  restored(to: number, opener: number): number {
    const reservations = this.#reservations;
    while (reservations.length > 0 && reservations.at(-1).to < to)
      ({ opener } = reservations.pop()!);
    return opener;
  }

  /** Where the pointer is between calls. */
  get rest(): number {
    return this.#reservations.at(-1)?.to ?? this.top;
  }

  reaches(address: number): boolean {
    return (this.#hasOverflowed || this.low() === 0) && address >= this.pointer - LEAF_ROOM;
  }

  /**
   * What is below the pointer. With no call running, also what the host has reserved: a pointer
   * that a call left there for it is the host's, as one in its variables is.
   */
  deadRanges(isAtRest: boolean): Range[] {
    const { pointer } = this;
    const low = Math.max(this.low() ?? 0, this.#lowest - LEAF_ROOM);
    const reserved = isAtRest ? this.#reservations.map(({ from, to }): Range => [to, from]) : [];
    return [[low, pointer >= low && pointer <= this.top ? pointer : low], ...reserved];
  }

  /** What is missing from the stack, given that no call is running. */
  leaks(): Fault[] {
    const { pointer, top } = this;
    if (pointer > top || pointer < (this.low() ?? 0)) return [];
    const open = this.#reservations.filter(({ to }) => to >= pointer);
    const reserved = open.reduce((sum, { from, to }) => sum + from - to, 0);
    const opener = this.globals.opener.value as number;
    const lost = top - pointer - reserved - this.watched.frames.zoneBytesAbove(pointer);
    const faults: Fault[] = [];
    if (lost > 0 && opener !== 0)
      faults.push({
        kind: "stack-leak",
        message: `${count(lost, "byte")} of the stack were not given back: a call threw, trapped, or did not restore the stack pointer`,
        address: pointer,
        size: lost,
        calls: [placeAt(this.code, opener)],
      });
    if (open.length > LASTING_RESERVATIONS)
      faults.push({
        kind: "stack-leak",
        message: `the host reserved ${count(reserved, "byte")} of the stack in ${open.length} calls, and did not restore it`,
        address: pointer,
        size: reserved,
        calls: commonestCallers(open).calls,
        count: open.length,
      });
    return faults;
  }
}

function commonestCallers(reservations: readonly Reservation[]): Site {
  const counts = new Map<Site, number>();
  for (const { site } of reservations) counts.set(site, (counts.get(site) ?? 0) + 1);
  const ranked = [...counts].sort((a, b) => b[1] - a[1]).map(([site]) => site);
  return ranked.find(({ calls }) => calls.length > 1) ?? ranked[0]!;
}
