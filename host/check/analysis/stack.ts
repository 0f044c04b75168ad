// Where the stack and the null page are. A module rarely says, so each bound here errs on the side
// that raises no false alarm.

import type { Program } from "../decode/program.js";
import type { Quirks } from "../toolchains/quirks.js";

/** Linkers leave this much free at address 0. */
export const NULL_PAGE = 1024;
/** A module whose data starts lower still leaves this much. */
const SMALL_NULL_PAGE = 8;
const STACK_ALIGNMENT = 16;

export interface StackPlan {
  readonly pointer: number;
  /** The stack reaches at least down to here. Unknown if the host places it. */
  readonly low: number | undefined;
  /** A global or an exported function that knows better, once the module runs. */
  readonly lowGlobal: number | undefined;
  readonly lowExport: string | undefined;
  /** Exports with which the host takes a part of the stack, and gives it back. */
  readonly reservers: ReadonlySet<number>;
  readonly restorers: ReadonlySet<number>;
}

export function planStack(program: Program, quirks: Quirks): StackPlan | undefined {
  const { outline, survey, graph } = program;
  const pointer = stackPointerOf(program, quirks);
  if (pointer === undefined || outline.globals[pointer]!.initial === 0) return undefined;
  const setters = graph.where((index) => survey[index]!.globalsSet.has(pointer));
  const isReserver = (index: number): boolean => {
    const { lastAccess, frameGlobals } = survey[index]!;
    if (!outline.hasShape(index, 1, 1) || lastAccess || frameGlobals.size > 0) return false;
    return program.body(index).hasConstants(-STACK_ALIGNMENT);
  };
  const forHost = setters.filter((index) => graph.entries.has(index));
  return {
    pointer,
    low: estimateLow(program, outline.globals[pointer]!.initial),
    lowGlobal: quirks.stackEnds[0],
    lowExport: quirks.stackEndExports[0],
    reservers: new Set(forHost.filter(isReserver)),
    restorers: new Set(forHost.filter((index) => !survey[index]!.globalsRead.has(pointer))),
  };
}

/** The global of that name, or else the one that most functions lower for a frame. */
export function stackPointerOf({ outline, survey }: Program, quirks: Quirks): number | undefined {
  if (quirks.stackPointers.length > 0) return quirks.stackPointers[0];
  const uses = outline.globals.map(() => 0);
  for (const { frameGlobals } of survey) for (const index of frameGlobals) uses[index]!++;
  const best = uses.reduce((most, each, index) => (each > uses[most]! ? index : most), 0);
  const initial = outline.globals[best]?.initial;
  const couldBeTop = initial === undefined || (initial >= NULL_PAGE && initial % 4 === 0);
  return uses[best] && couldBeTop ? best : undefined;
}

/** Zeroed statics are in no data segment, but the code that uses them gives most of them away. */
function estimateLow({ outline, addresses }: Program, top: number | undefined): number | undefined {
  if (top === undefined) return undefined;
  const { data } = outline;
  if (data && data.start >= top) return 0;
  const stated = outline.globals[outline.globalNamed(/^__data_end$/) ?? -1]?.initial ?? 0;
  let low = Math.max(data && data.end <= top ? data.end : 0, stated <= top ? stated : 0);
  for (const address of addresses) if (address < top) low = Math.max(low, address + 1);
  return low;
}

/** The end of the addresses that only a null pointer reaches. 0 if the module may use them all. */
export function nullPageEnd(program: Program, quirks: Quirks, hasAllocator: boolean): number {
  const start = Math.min(program.outline.data?.start ?? NULL_PAGE, ...quirks.dataStarts);
  // Code that no linker laid out uses any address that it likes.
  if (!hasAllocator && stackPointerOf(program, quirks) === undefined) return 0;
  return start >= NULL_PAGE ? NULL_PAGE : Math.min(start, SMALL_NULL_PAGE);
}
