import { OwnershipError } from "../errors.js";
import { DISPOSE, isReference } from "../memory/place.js";
import { Arena } from "./arena.js";
import type { OwnedBlock } from "./ledger.js";
import { OwningRegion } from "./owning-region.js";

const CAUSE = "its scope ended";
const FIRST_SWEEP = 64;

/** Allocates as a heap does, and releases all of it at once, newest first. `heap.scope` makes it. */
export class Scope extends OwningRegion {
  #held: (OwnedBlock | Arena)[] | undefined = [];
  #nextSweep = FIRST_SWEEP;

  /** Releases whatever has not been freed or handed over. Doing so again has no effect. */
  dispose(): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    const failures: unknown[] = [];
    for (const each of held.reverse()) {
      try {
        if (each instanceof Arena) each.close(CAUSE);
        else each.dispose(CAUSE);
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  [DISPOSE](): void {
    this.dispose();
  }

  /** @internal */
  protected own<T extends OwnedBlock | Arena>(make: () => T): T {
    if (!this.#held)
      throw new OwnershipError("DANGLING", "cannot use a scope after it ended", { endedBy: CAUSE });
    if (this.#held.length >= this.#nextSweep) {
      // So that a long scope does not remember every block that was freed in it.
      this.#held = this.#held.filter((each) => each instanceof Arena || !each.lease.endedBy);
      this.#nextSweep = this.#held.length * 2 + FIRST_SWEEP;
    }
    const made = make();
    this.#held.push(made);
    return made;
  }
}

/** Ends the scope when `body` returns or throws, or when the promise that it returns settles. */
export function runInScope<R>(scope: Scope, body: (scope: Scope) => R): R {
  const succeed = <V>(value: V): V => {
    scope.dispose();
    return value;
  };
  const fail = (error: unknown): never => {
    try {
      scope.dispose();
    } catch {
      // After a trap, freeing may fail too. The first error is the one that explains both.
    }
    throw error;
  };
  let result: R;
  try {
    result = body(scope);
  } catch (error) {
    return fail(error);
  }
  return isThenable(result) ? (Promise.resolve(result).then(succeed, fail) as R) : succeed(result);
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return !isReference(value) && typeof (value as PromiseLike<unknown> | null)?.then === "function";
}
