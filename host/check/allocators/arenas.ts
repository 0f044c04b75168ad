// linmem's own `Arena`. A build that is not optimised tells one function of all that its arenas do:
// see assembly/alloc/observer.ts, which has the same numbers.

import type { Program } from "../decode/program.js";
import type { Allocator } from "./allocator.js";

export const ArenaEvent = {
  openOnHeap: 0,
  openOver: 1,
  take: 2,
  locate: 3,
  resize: 4,
  rewind: 5,
  reset: 6,
  dispose: 7,
} as const;

/** Offsets in the figures that come with an event. */
export const Figure = { used: 0, size: 4, align: 8, room: 12 } as const;

const MARK = 0x6c6d_6131;
const LONGEST_OBSERVER = 16;
const INTERNALS = /(?:^|\/)assembly\/alloc\/(?:arena|bump|observer)\//;
const IN_ARENA_RETURN = /(?:^|\/)assembly\/in-arena\/loose-structs\/Loose\.freeAll$/;
/** From the messages of the two ways to open an arena. */
const TELLTALES = [" bytes for an aren", "an arena cannot start at"];

const UNCHECKED = "an Arena is checked only as a whole, not each allocation in it";
const NOTES = {
  unobserved: `${UNCHECKED}: build with no optimisation, or with --use LINMEM_CHECK_ARENAS=1`,
  inlined: `${UNCHECKED}, since the allocator was inlined: build with --debug and no optimisation`,
};

export interface Arenas {
  /** The functions to hook: one for each copy of the library. */
  readonly observers: readonly number[];
  /** The arena's own functions, which stacks leave out. */
  readonly internals: readonly number[];
  /** The functions that free the structs of an `@inArena` call as it returns. */
  readonly scopeEnds: readonly number[];
  readonly notes: readonly string[];
}

export function findArenas(program: Program, allocator: Allocator | undefined): Arenas {
  const none = { observers: [], internals: [], scopeEnds: [], notes: [] };
  const allocating = allocator?.members.filter(({ role }) => role === "__alloc") ?? [];
  if (allocating.length === 0) return none;
  const scopeEnds = program.functionsNamed(IN_ARENA_RETURN);
  const observers = program
    .bodiesWhere(
      ({ length }, index) => length <= LONGEST_OBSERVER && program.outline.hasShape(index, 4, 1),
    )
    .flatMap((body) => (body.hasConstants(MARK) ? body.index : []));
  if (observers.length === 0)
    return { ...none, scopeEnds, notes: hasArena(program) ? [NOTES.unobserved] : [] };
  if (!allocating.some(({ kind }) => kind === "core" || kind === "served"))
    return { ...none, scopeEnds, notes: [NOTES.inlined] };
  const internals = [...observers, ...program.functionsNamed(INTERNALS)];
  return { observers, internals, scopeEnds, notes: [] };
}

function hasArena({ outline }: Program): boolean {
  const decoder = new TextDecoder("latin1");
  const texts = TELLTALES.map((text) => [...text].join("\0"));
  return outline.segments.some(({ bytes }) => {
    const data = decoder.decode(bytes);
    return texts.some((text) => data.includes(text));
  });
}
