// Finds the allocator's functions by their names, or takes them from the user.

import { CheckError } from "../../errors.js";
import { count, show } from "../../phrases.js";
import { ExportKind } from "../decode/outline.js";
import { ALLOCATOR_ROLES, type CheckOptions } from "../model.js";
import { completeMembers } from "./bypasses.js";
import type { Program } from "./program.js";
import { ALLOCATING, FREEING, ROLES, fits, roleNamed, type Role } from "./roles.js";

export type AllocatorSearch =
  | {
      readonly outcome: "found";
      readonly members: ReadonlyMap<number, Role>;
      /** Rust frees its blocks through C's free, which is not told their sizes. */
      readonly missesSizes: boolean;
    }
  /** The module is known to have no heap. */
  | { readonly outcome: "absent"; readonly reason: string }
  | { readonly outcome: "unknown"; readonly reason: string };

const ADVICE = "name it with the allocator option, or build the module with its names";
const ASSEMBLYSCRIPT_ADVICE = "build it with --debug and without -O";
/** Every runtime calls one of these, and every level of optimisation inlines them. */
const HEADER_ACCESSORS = /^~lib\/rt\/common\/BLOCK#[gs]et:mmInfo$/;

export function findAllocator(program: Program, given: CheckOptions["allocator"]): AllocatorSearch {
  const chosen = Object.entries(given ?? {});
  const own = unwrap(program, givenMembers(program, chosen));
  const named = unwrap(program, namedMembers(program));
  // What the user names may be a part of the allocator that the names show, or another one.
  const isAnother =
    [...own.values()].some((role) => ALLOCATING.includes(role)) &&
    ![...own.keys()].some((index) => named.has(index));
  const members = isAnother ? own : new Map([...named, ...own]);
  const missesSizes = dropInlinedRust(program, members);
  const roles = [...members.values()];
  if (!roles.some((role) => ALLOCATING.includes(role))) {
    if (chosen.length === 0) return explainAbsence(program);
    throw new CheckError("INVALID_OPTION", "the allocator needs a malloc or a __rust_alloc");
  }
  if (mayHaveInlinedRuntime(program, roles)) {
    const problem = "AssemblyScript's runtime cannot be told from the program's own code";
    return { outcome: "unknown", reason: `${problem}; ${ASSEMBLYSCRIPT_ADVICE}` };
  }
  // With names, a free that is not there was never called. Without them, it may be anywhere.
  if (!roles.some((role) => FREEING.includes(role)) && (isAnother || !program.hasNames))
    return { outcome: "unknown", reason: `the function that frees is not known; ${ADVICE}` };

  const bypass = completeMembers(program, members);
  if (bypass === undefined) return { outcome: "found", members, missesSizes };
  const advice = program.isAssemblyScript
    ? ASSEMBLYSCRIPT_ADVICE
    : "the optimiser may have inlined part of it; name that function's role, or use a debug build";
  return {
    outcome: "unknown",
    reason: `${program.label(bypass)} reaches into the allocator past its hooks; ${advice}`,
  };
}

/**
 * Link-time optimisation may leave only some of Rust's functions, with which the checker could not
 * both get and return a block. Those of C, which they call, then do. Returns whether it dropped any.
 */
function dropInlinedRust({ graph }: Program, members: Map<number, Role>): boolean {
  const rust = [...members].filter(([, role]) => ROLES[role].family === "rust");
  const has = (wanted: readonly Role[]): boolean => rust.some(([, role]) => wanted.includes(role));
  const below = graph.below(rust.map(([index]) => index));
  const isOnMalloc = [...below].some((index) => members.get(index) === "malloc");
  if (has(ALLOCATING) && (has(FREEING) || !isOnMalloc)) return false;
  for (const [index] of rust) members.delete(index);
  return rust.length > 0;
}

/** Its reads of block headers would look like overflows, and its garbage like leaks. */
function mayHaveInlinedRuntime(program: Program, roles: readonly Role[]): boolean {
  return (
    program.isAssemblyScript &&
    (!program.hasNames || roles.some((role) => ROLES[role].family === "assemblyscript")) &&
    program.functionsNamed(HEADER_ACCESSORS).length === 0
  );
}

/** Adds the functions that these pass their work to, since others may call them directly. */
function unwrap(program: Program, members: Map<number, Role>): Map<number, Role> {
  const seen = new Map(members);
  for (const [index, role] of seen) {
    const { forwardsTo: inner, calls } = program.survey[index]!;
    if (inner === undefined || !program.isDefined(inner)) continue;
    if (!fits(role, program.outline.signatureOf(inner))) continue;
    // The checker calls members for its own ends, and that must not run a program's destructors.
    if (calls.size > 1) members.delete(index);
    if (seen.has(inner)) continue;
    seen.set(inner, role);
    members.set(inner, role);
  }
  return members;
}

function namedMembers(program: Program): Map<number, Role> {
  const { outline, graph } = program;
  const exported = outline.exports.filter(({ kind }) => kind === ExportKind.function);
  const members = new Map<number, Role>();
  for (const [index, name] of [
    ...exported.map(({ index, name }) => [index, name] as const),
    ...outline.names.functions,
  ]) {
    const role = program.isDefined(index) && roleNamed(name, outline.signatureOf(index));
    if (role) members.set(index, role);
  }
  // A malloc that is written on top of another language's allocator is that allocator's client.
  const foreign = [...members].filter(([, role]) => ROLES[role].family !== "c");
  const clients = graph.above(foreign.map(([index]) => index));
  const isC = (index: number): boolean => ROLES[members.get(index)!].family === "c";
  const own = [...members.keys()].filter(isC);
  if (own.some((index) => clients.has(index))) for (const index of own) members.delete(index);
  return members;
}

function givenMembers(program: Program, chosen: [string, string | number][]): Map<number, Role> {
  const { outline } = program;
  const members = new Map<number, Role>();
  for (const [name, which] of chosen) {
    const role = ALLOCATOR_ROLES.find((each) => each === name);
    if (!role) throw invalid(`${show(name)} is not one of ${ALLOCATOR_ROLES.join(", ")}`);
    const index =
      outline.exported(String(which), ExportKind.function) ??
      [...outline.names.functions].find(([, each]) => each === which)?.[0] ??
      (/^\d+$/.test(String(which)) ? Number(which) : -1);
    if (!program.isDefined(index)) throw invalid(`the module defines no function ${show(which)}`);
    if (!fits(role, outline.signatureOf(index))) {
      const { params, results } = ROLES[role];
      const shape = `takes ${count(params, "i32")} and returns ${results ? "one" : "nothing"}`;
      throw invalid(`${show(which)} cannot be ${role}, which ${shape}`);
    }
    members.set(index, role);
  }
  return members;
}

function explainAbsence(program: Program): AllocatorSearch {
  const { outline, growers, hasNames } = program;
  const names = [...outline.names.functions.values(), ...outline.imports.map(({ name }) => name)];
  const candidates = names.filter((name) => /alloc/i.test(name) && !/stack/i.test(name));
  if (hasNames && growers.length === 0 && candidates.length === 0)
    return { outcome: "absent", reason: "the module has no allocator, and so no heap" };
  const hint = hasNames ? "" : ": the module has no names, and exports no malloc and free";
  const advice = program.isAssemblyScript ? ASSEMBLYSCRIPT_ADVICE : ADVICE;
  return { outcome: "unknown", reason: `no allocator was recognised${hint}; ${advice}` };
}

function invalid(problem: string): CheckError {
  return new CheckError("INVALID_OPTION", `cannot name the allocator: ${problem}`);
}
