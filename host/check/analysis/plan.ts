// What the analyses decided. The rewriter and the runtime both work from this.

import type { WasmFile } from "../../binary/sections.js";
import type { Symbols } from "../../binary/symbols.js";
import { CheckError } from "../../errors.js";
import { servesChecker, type Allocator, type Member } from "../allocators/allocator.js";
import { findArenas, type Arenas } from "../allocators/arenas.js";
import { findOperators, type Operators } from "../allocators/operators.js";
import { findAllocator, type AllocatorSearch } from "../allocators/index.js";
import type { Outline } from "../decode/outline.js";
import { Program } from "../decode/program.js";
import type { Accessors } from "../decode/targets.js";
import { planFrames, type FramePlan } from "../frames/plan.js";
import type { CheckOptions } from "../model.js";
import { quirksOf } from "../toolchains/index.js";
import type { Quirks } from "../toolchains/quirks.js";
import { nullPageEnd, planStack, stackPointerOf, type StackPlan } from "./stack.js";

/** A function that is hooked for the search for leaks, or to follow the arenas. */
export interface Watcher {
  readonly index: number;
  readonly kind: "startUp" | "pin" | "arena";
}

export type Hook = Member | Watcher;

export interface Plan {
  readonly program: Program;
  readonly outline: Outline;
  readonly quirks: Quirks;
  /** False if only the allocator is hooked. */
  readonly checksAccesses: boolean;
  /**
   * How a probe reads the shadow: as a second `memory`, where the engine has multi-memory; from a
   * `copy` in the heap, where the checker can allocate one; or else by a `call`.
   */
  readonly shadowRoute: "memory" | "copy" | "call";
  readonly search: AllocatorSearch;
  readonly allocator: Allocator | undefined;
  readonly arenas: Arenas;
  /** Those of C++. Absent if the module names none. */
  readonly operators: Operators | undefined;
  /** Bytes that are added to each request before the allocator sees it. */
  readonly trailer: number;
  /** Each one's place in this list is its number. */
  readonly hooks: readonly Hook[];
  /** Those that take a function's place. Each one's place in this list numbers its original. */
  readonly wrappers: readonly Hook[];
  /** The allocator's functions, which stacks leave out. */
  readonly hidden: ReadonlySet<number>;
  /** Functions that get no probes. */
  readonly unchecked: ReadonlySet<number>;
  readonly accessors: Accessors;
  readonly stack: StackPlan | undefined;
  readonly frames: FramePlan | undefined;
  readonly nullPageEnd: number;
  /** The functions that may end up in a hook, and the types of the indirect calls that may. */
  readonly hooked: { readonly functions: ReadonlySet<number>; readonly types: ReadonlySet<number> };
  /** The functions during which a block may be freed, here or by the host. */
  readonly mayFree: ReadonlySet<number>;
  /** The globals that may hold the only pointer to a block. */
  readonly rootGlobals: readonly number[];
}

export function planFor(
  file: WasmFile,
  symbols: Symbols,
  options: CheckOptions,
  hasMultiMemory: boolean,
): Plan {
  const program = new Program(file, symbols);
  const { outline, graph, survey } = program;
  const quirks = quirksOf(program);
  if (quirks.refusals[0]) throw new CheckError("UNCHECKABLE", quirks.refusals[0]);
  const checksAccesses = options.mode !== "profile";
  const search = findAllocator(program, quirks, options.allocator);
  const isSideModule = file.custom("dylink.0") !== undefined;
  if (!checksAccesses && search.outcome === "unknown" && !isSideModule)
    throw new CheckError("UNCHECKABLE", search.reason);

  const allocator = search.outcome === "found" ? search.allocator : undefined;
  const members = allocator?.members ?? [];
  const arenas = findArenas(program, checksAccesses ? allocator : undefined);
  const watchers = checksAccesses && allocator ? watchersOf(quirks, arenas, members) : [];
  const hooks = [...members, ...watchers];
  const internals = search.outcome === "found" ? allocatorFunctions(program, search) : [];
  const hookedFunctions = hooks.map(({ index }) => index);
  const stack = checksAccesses ? planStack(program, quirks) : undefined;
  const stackPointer = stackPointerOf(program, quirks);
  const accessors = new Map(quirks.accessors);
  const served = members.flatMap(({ kind, index }) => (kind === "served" ? index : []));
  const mayCopy = allocator ? servesChecker(allocator) : isSideModule;
  const callsOut = (index: number): boolean =>
    !program.isDefined(index) || survey[index]!.indirectTypes.size > 0;
  return {
    program,
    outline,
    quirks,
    checksAccesses,
    shadowRoute: !checksAccesses ? "call" : hasMultiMemory ? "memory" : mayCopy ? "copy" : "call",
    search,
    allocator,
    arenas,
    operators: findOperators(program, symbols),
    trailer: quirks.trailers[0] ?? 0,
    hooks,
    wrappers: hooks.filter(({ kind }) => kind !== "inlined"),
    hidden: new Set([...internals, ...arenas.internals]),
    unchecked: new Set([...served, ...accessors.keys(), ...quirks.unchecked]),
    accessors,
    stack,
    frames: stack && planFrames(program, stack.pointer),
    nullPageEnd: checksAccesses ? nullPageEnd(program, quirks, allocator !== undefined) : 0,
    hooked: graph.leadingTo([...hookedFunctions, ...(stack?.reservers ?? [])]),
    mayFree: graph.above([...hookedFunctions, ...graph.where(callsOut)], (each) =>
      accessors.has(each),
    ),
    rootGlobals: outline.globals.flatMap(({ isI32, mutable }, index) =>
      isI32 && mutable && index !== stackPointer ? index : [],
    ),
  };
}

function watchersOf(
  { startUps, pins }: Quirks,
  { observers }: Arenas,
  members: readonly Member[],
): Watcher[] {
  const watchers = new Map<number, Watcher>();
  for (const index of startUps) watchers.set(index, { index, kind: "startUp" });
  for (const index of pins) watchers.set(index, { index, kind: "pin" });
  for (const index of observers) watchers.set(index, { index, kind: "arena" });
  for (const { index, kind } of members) if (kind !== "inlined") watchers.delete(index);
  return [...watchers.values()];
}

/** The core, the functions that have a role above it, and those in between. */
function allocatorFunctions(
  { graph }: Program,
  { allocator: { members, format }, roles }: AllocatorSearch & { outcome: "found" },
): Set<number> {
  const hosts = members.map(({ index }) => index);
  if (!format) return new Set(hosts);
  const clients = graph.above(hosts);
  const outer = [...roles.keys()].filter((index) => clients.has(index));
  // A failed assertion leads into the program's own code, which allocates.
  const between = (index: number): boolean => clients.has(index) && !graph.entries.has(index);
  const near = graph.below(outer, (index) => !between(index));
  const isPrivate = (index: number): boolean =>
    graph.callersOf(index).every((each) => near.has(each));
  const core = members.flatMap(({ index, kind }) => (kind === "core" ? index : []));
  return new Set([...core, ...outer, ...[...near].filter(isPrivate)]);
}
