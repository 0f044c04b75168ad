// What the transforms assume of the compiler and can check while it runs, on every version. A
// build that breaks one of these ends in one error, and writes no module.

import type { Program } from "assemblyscript";
import { brokenAssumption } from "./versions.js";

const atEnd = new WeakMap<Program, (() => void)[]>();

/** `otherwise` says what the compiler did, as in "it has no makeAllocation()". */
export function assume(program: Program, holds: boolean, otherwise: string): asserts holds {
  if (!holds) throw brokenAssumption(program, otherwise);
}

/** For what is known only once the whole program has compiled. */
export function assumeAtEnd(program: Program, holds: () => boolean, otherwise: string): void {
  checkAtEnd(program, () => assume(program, holds(), otherwise));
}

export function checkAtEnd(program: Program, check: () => void): void {
  atEnd.set(program, [...(atEnd.get(program) ?? []), check]);
}

export function checkAssumptions(program: Program): void {
  for (const check of atEnd.get(program) ?? []) check();
}
