// A JavaScript function that a module may call for as long as its owner keeps it.

import { OwnershipError } from "../errors.js";
import type { Placed } from "../layout/infer.js";
import type { PointerLayout, Signature } from "../layout/model.js";
import type { LinearMemory } from "../memory/linear-memory.js";
import { CALLBACK_ORIGIN, DISPOSE } from "../memory/place.js";
import type { FunctionType, RawFunction, Slot, TableSource } from "./function-table.js";

/** How the calls of one type of callback arrive in one heap. */
export interface Receiver extends FunctionType {
  /** Decodes the numbers of a call for `action`, and encodes its result. */
  readonly around: (action: CallableFunction) => RawFunction;
}

/** The key of the function on a callback's type that gives its `Receiver` for a heap. */
export const RECEIVER: unique symbol = /* @__PURE__ */ Symbol.for("linmem.receiver") as never;

/** Carries the type of the JavaScript function. It never exists at run time. */
export declare const actionType: unique symbol;

/** A function pointer whose signature is known. `callback` makes it. */
export interface CallbackLayout<Action = unknown> extends PointerLayout<null, number> {
  readonly signature: Signature;
  readonly [actionType]?: Action;
}

/** What `heap.callback` gives. It stands for a function pointer, in a call or in a struct. */
export interface Callback<Action = unknown> extends Placed<CallbackLayout<Action>>, Disposable {
  /** The function pointer itself: its place in the module's table. */
  readonly index: number;
  /** Gives its place in the table to the next callback. Doing so again has no effect. */
  dispose(): void;
}

/** An index means something only in the table that it came from. */
interface Origin {
  readonly type: CallbackLayout;
  readonly memory: LinearMemory;
  readonly table: TableSource;
}

export class OwnedCallback implements Callback {
  #slot: Slot | undefined;
  readonly #origin: Origin;

  constructor(slot: Slot, origin: Origin) {
    this.#slot = slot;
    this.#origin = origin;
  }

  get [CALLBACK_ORIGIN](): Origin {
    return this.#origin;
  }

  get index(): number {
    if (this.#slot) return this.#slot.index;
    throw new OwnershipError("DANGLING", "cannot use a callback after it was disposed", {
      endedBy: "it was disposed",
    });
  }

  /** For `addressOf`. */
  get "linmem:address"(): number {
    return this.index;
  }

  dispose(): void {
    this.#slot?.release("a callback after it was disposed");
    this.#slot = undefined;
  }

  [DISPOSE](): void {
    this.dispose();
  }
}
