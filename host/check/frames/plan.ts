// Which frames get red zones, and in which functions each variable is known.

import { isRust } from "../../binary/dwarf/leaf-types.js";
import { DwarfLocals, type FunctionLocals, type StaticArray } from "../../binary/dwarf/locals.js";
import type { Body } from "../decode/body.js";
import { Flow } from "../decode/flow.js";
import type { Program } from "../decode/program.js";
import { layoutOf, objectsOf, type FrameLayout, type FrameObject } from "./layout.js";
import { frameUseOf, type FrameUse } from "./sites.js";
import { FrameTable } from "./table.js";

/** Code that reads all the stack for pointers, or runs on a stack that may be in another's frame. */
const ROAMERS = /scan_?stack|^GC_mark_from$|fiber_swap/i;

/** An unoptimised C or C++ function, all of whose uses of its frame can be followed. */
export interface Variables extends FunctionLocals {
  readonly size: number;
  readonly objects: readonly FrameObject[];
  /** The local that stands for the stack pointer, in a function that uses `alloca`. */
  readonly movingLocal: number | undefined;
}

export interface FunctionFrames {
  /**
   * By the instruction that reads the stack pointer. Without a layout, it only shows which frames
   * are gone. Empty if no pointer can be to the function's frame.
   */
  readonly reads: ReadonlyMap<number, FrameLayout | undefined>;
  readonly variables: Variables | undefined;
}

export interface FramePlan {
  readonly functions: ReadonlyMap<number, FunctionFrames>;
  readonly statics: readonly StaticArray[];
  readonly table: FrameTable;
}

/** A clause that says why frames must be left alone, if they must. */
export function whyUnguarded(program: Program): string | undefined {
  const [roamer] = [...program.functionsNamed(ROAMERS), ...program.importsNamed(ROAMERS)];
  return roamer === undefined ? undefined : `${program.label(roamer)} goes from frame to frame`;
}

/** Undefined if no function makes a frame as C does, or frames must be left alone. */
export function planFrames(program: Program, pointer: number): FramePlan | undefined {
  const { outline, survey, graph } = program;
  if (whyUnguarded(program)) return undefined;
  const functions = new Map<number, FunctionFrames>();
  let dwarf: DwarfLocals | undefined;
  let hasFrames = false;
  for (const index of graph.where((each) => survey[each]!.globalsRead.has(pointer))) {
    const body = program.body(index);
    const use = frameUseOf(outline, body, pointer);
    hasFrames ||= use.sites.length > 0;
    const isPlain = !survey[index]!.isOptimised && use.isFollowed && use.reads.length === 1;
    const locals = isPlain && (dwarf ??= new DwarfLocals(outline.file)).of(outline.codeOf(index));
    const variables = locals ? variablesOf(program, body, use, locals) : undefined;
    const reads = readsOf(index, use, variables);
    if (reads.size > 0 || variables) functions.set(index, { reads, variables });
  }
  if (!hasFrames) return undefined;
  const layouts = [...functions.values()].flatMap(({ reads }) =>
    [...reads.values()].filter((layout) => layout !== undefined),
  );
  const statics = dwarf?.staticArrays() ?? [];
  return { functions, statics, table: new FrameTable(layouts, statics) };
}

function readsOf(
  index: number,
  { reads, sites, taken, backSteps, isFollowed, mayExtend }: FrameUse,
  variables: Variables | undefined,
): FunctionFrames["reads"] {
  if (taken.size === 0 && isFollowed && !mayExtend) return new Map();
  const layouts = new Map<number, FrameLayout | undefined>(reads.map((at) => [at, undefined]));
  const exact = variables?.objects;
  for (const { at, size } of sites)
    layouts.set(at, layoutOf(index, size, exact, backSteps, mayExtend));
  return layouts;
}

function variablesOf(
  { outline }: Program,
  body: Body,
  { sites: [site], taken }: FrameUse,
  locals: FunctionLocals,
): Variables | undefined {
  // Rust describes a part of a larger value as if it were a variable of its own.
  if (!site?.locals.includes(locals.frameLocal) || isRust(locals.entry)) return undefined;
  const flow = new Flow(outline, body);
  if (flow.isReassigned(locals.frameLocal)) return undefined;
  const { size } = site;
  const offsets = [...taken].map((offset) => offset + size);
  const objects = objectsOf(size, locals.locals, offsets);
  const [first] = site.locals;
  const movingLocal = flow.isReassigned(first!) ? first : undefined;
  return objects && { ...locals, size, objects, movingLocal };
}
