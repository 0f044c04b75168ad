// What the analyses decided. The rewriter and the runtime both work from this.

import type { WasmFile } from "../../binary/sections.js";
import { CheckError } from "../../errors.js";
import type { Outline } from "../decode/outline.js";
import type { CheckOptions } from "../model.js";
import { findAllocator, type AllocatorSearch } from "./allocator.js";
import { findExemptions, type Exemptions } from "./exemptions.js";
import { Program } from "./program.js";
import type { Role } from "./roles.js";
import { findScratchBuffers, type ScratchBuffer } from "./scratch.js";
import { nullPageEnd, planStack, type StackPlan } from "./stack.js";

export interface Plan {
  readonly outline: Outline;
  /** False if only the allocator is hooked. */
  readonly checksAccesses: boolean;
  readonly allocator: AllocatorSearch;
  /** The allocator's functions. Each one's place in this list is its number in a hook. */
  readonly members: readonly { readonly index: number; readonly role: Role }[];
  readonly exemptions: Exemptions;
  readonly stack: StackPlan | undefined;
  readonly nullPageEnd: number;
  /** The functions that the host or a table can call. */
  readonly entries: ReadonlySet<number>;
  /** The functions that may end up in a hook, and the types of the indirect calls that may. */
  readonly hooked: { readonly functions: ReadonlySet<number>; readonly types: ReadonlySet<number> };
  /** The functions whose blocks belong to a garbage collector. */
  readonly managedAllocators: ReadonlySet<number>;
  /** The functions whose blocks are meant to last: libc keeps `argv` for ever, in a local. */
  readonly lastingAllocators: ReadonlySet<number>;
  /** The functions that hold no pointer in a local, where the search for leaks cannot look. */
  readonly transparent: ReadonlySet<number>;
  /** The globals that may hold the only pointer to a block. */
  readonly rootGlobals: readonly number[];
  readonly scratchBuffers: readonly ScratchBuffer[];
  readonly exits: readonly number[];
  /** linmem's tracker asks for a word more than its caller did. */
  readonly hasTracker: boolean;
}

const EXIT_IMPORTS =
  /^_?(?:proc_exit|exit|emscripten_force_exit|emscripten_exit_with_live_runtime)$/;
const EXIT_PATH = /^_*(?:start(?:\.command_export)?|exit|Exit|wasi_proc_exit)$/;

export function planFor(file: WasmFile, options: CheckOptions): Plan {
  const program = new Program(file);
  const { outline, graph, survey } = program;
  const checksAccesses = options.mode !== "profile";
  const allocator = findAllocator(program, options.allocator);
  const isSideModule = file.custom("dylink.0") !== undefined;
  if (!checksAccesses && allocator.outcome === "unknown" && !isSideModule)
    throw new CheckError("UNCHECKABLE", allocator.reason);

  const members = allocator.outcome === "found" ? allocator.members : new Map<number, Role>();
  const stack = checksAccesses ? planStack(program) : undefined;
  const readsArguments = program
    .importsNamed(/^args_get$/)
    .flatMap((each) => graph.callersOf(each));
  const lastingAllocators = readsArguments.flatMap((each) => [each, ...graph.callersOf(each)]);
  return {
    outline,
    checksAccesses,
    allocator,
    members: [...members].map(([index, role]) => ({ index, role })),
    exemptions: findExemptions(program, members),
    stack,
    nullPageEnd: checksAccesses ? nullPageEnd(program, members.size > 0) : 0,
    entries: graph.entries,
    hooked: graph.leadingTo([...members.keys(), ...(stack?.reservers ?? [])]),
    managedAllocators: new Set(program.functionsNamed(/^~lib\/rt\/\w+\/__(?:re)?new$/)),
    lastingAllocators: new Set(lastingAllocators),
    transparent: new Set([
      ...program.functionsNamed(EXIT_PATH),
      ...lastingAllocators,
      ...graph.where((index) => !survey[index]!.isOptimised && !program.isAssemblyScript),
    ]),
    rootGlobals: outline.globals.flatMap(({ isI32, mutable }, index) =>
      isI32 && mutable && index !== program.stackPointer ? index : [],
    ),
    scratchBuffers: findScratchBuffers(outline),
    exits: program.importsNamed(EXIT_IMPORTS),
    hasTracker: program.functionsNamed(/linmem\/assembly\/alloc\/hooks\//).length > 0,
  };
}
