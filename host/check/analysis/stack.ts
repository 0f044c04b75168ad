// Where the stack and the null page are. A module rarely says, so each bound here errs on the side
// that raises no false alarm.

import { ExportKind } from "../decode/outline.js";
import type { Program } from "./program.js";

/** Linkers leave this much free at address 0. */
export const NULL_PAGE = 1024;
/** AssemblyScript leaves this much when it does not optimise. */
const SMALL_NULL_PAGE = 8;
/** Its first object has a header before it. */
const HEADER_ROOM = 64;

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

export function planStack(program: Program): StackPlan | undefined {
  const { outline, survey, graph, stackPointer: pointer } = program;
  if (pointer === undefined || outline.globals[pointer]!.initial === 0) return undefined;
  const setters = graph.where((index) => survey[index]!.globalsSet.has(pointer));
  const isReserver = (index: number): boolean => {
    const { params, results } = outline.signatureOf(index);
    const { lastAccess, frameGlobals, constants } = survey[index]!;
    const alignsDown = constants.has(-16);
    return (
      params.length === 1 && results.length === 1 && !lastAccess && !frameGlobals.size && alignsDown
    );
  };
  const forHost = setters.filter((index) => graph.entries.has(index));
  const lowExport = "emscripten_stack_get_end";
  return {
    pointer,
    low: estimateLow(program, outline.globals[pointer]!.initial),
    lowGlobal: outline.globalNamed(/^(?:__stack_low|~lib\/memory\/__data_end)$/),
    lowExport: outline.exported(lowExport, ExportKind.function) ? lowExport : undefined,
    reservers: new Set(forHost.filter(isReserver)),
    restorers: new Set(forHost.filter((index) => !survey[index]!.globalsRead.has(pointer))),
  };
}

/** Zeroed statics are in no data segment, but the code that uses them gives most of them away. */
function estimateLow({ outline, survey }: Program, top: number | undefined): number | undefined {
  if (top === undefined) return undefined;
  const { data } = outline;
  if (data && data.start >= top) return 0;
  const stated = outline.globals[outline.globalNamed(/^__data_end$/) ?? -1]?.initial ?? 0;
  let low = Math.max(data && data.end <= top ? data.end : 0, stated <= top ? stated : 0);
  for (const { constantAddresses } of survey)
    for (const address of constantAddresses) if (address < top) low = Math.max(low, address + 1);
  return low;
}

/** The end of the addresses that only a null pointer reaches. 0 if the module may use them all. */
export function nullPageEnd(program: Program, hasAllocator: boolean): number {
  const start = program.outline.data?.start ?? NULL_PAGE;
  // Code that no linker laid out uses any address that it likes, and so does code given a memoryBase.
  if (!hasAllocator && program.stackPointer === undefined) return 0;
  if (program.isAssemblyScript && start > NULL_PAGE + HEADER_ROOM) return 0;
  return start >= NULL_PAGE ? NULL_PAGE : Math.min(start, SMALL_NULL_PAGE);
}
