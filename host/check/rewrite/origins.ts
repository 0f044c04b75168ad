// Leads from the rewritten module back to the original, for stack traces and findings.

import { lastAtMost } from "../../sorted.js";
import type { Access } from "../decode/accesses.js";

/** How a load may run past the end of a block without being a fault. */
export type Leniency = "none" | "vector";

export interface CheckedInstruction {
  readonly access: Pick<Access, "name" | "writes">;
  readonly memoryOffset: number;
  readonly leniency: Leniency;
  /** In the original file. */
  readonly offset: number;
}

export class Origins {
  /** By the number that the rewritten code passes to `access`. */
  readonly instructions: CheckedInstruction[] = [];
  /** Pairs of offsets at which the two files agree, in the order of the rewritten one. */
  readonly #rewritten: number[] = [];
  readonly #original: number[] = [];
  /** Where each function starts in the original file. */
  readonly #starts: number[] = [];
  readonly #firstDefined: number;

  constructor(firstDefined: number) {
    this.#firstDefined = firstDefined;
  }

  addFunction(start: number): void {
    this.#starts.push(start);
  }

  align(rewritten: number, original: number): void {
    this.#rewritten.push(rewritten);
    this.#original.push(original);
  }

  /** Code that was put before an instruction has that instruction's offset. */
  originalOffset(rewritten: number): number {
    const index = lastAtMost(this.#rewritten, rewritten);
    const start = this.#original[index]!;
    const offset = start + rewritten - this.#rewritten[index]!;
    const next = this.#original[index + 1] ?? -1;
    return next >= start ? Math.min(offset, next) : offset;
  }

  functionAt(offset: number): number {
    return this.#firstDefined + lastAtMost(this.#starts, offset);
  }
}
