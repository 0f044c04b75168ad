// Works out the blocks' types by following typed pointers, from the static variables and from
// every block whose type is known. A block that two pointers disagree on is left untyped, and so is
// whatever was typed through it.

import type { Layout, PointerLayout } from "../../layout/model.js";
import type { BlockKind } from "../block-list.js";
import type { Snapshot } from "../model.js";
import { tailOf } from "./block-type.js";
import { Fitting, isBytes, pointeeOf, reconcile } from "./claims.js";
import { BATCH, type Locator } from "./locator.js";
import { PROGRESS_MASK, type Advance } from "./progress.js";
import type { SlotVisitor, Slots } from "./slots.js";

/** Each round undoes what followed from the mistakes of the last. Real heaps need two or three. */
const MAX_ROUNDS = 6;

/** By block. A block with a type of its own has none here. */
export type Inferences = readonly (Layout | undefined)[];

export function inferTypes(
  snapshot: Snapshot,
  locator: Locator,
  slots: Slots,
  advance: Advance,
): Inferences {
  const typing = new Typing(snapshot, locator, slots);
  for (let round = 1; round <= MAX_ROUNDS; round++) {
    const share = 2 ** -round;
    if (typing.spread((done) => advance(1 - 2 * share + done * share))) break;
  }
  return typing.result();
}

export function isCertain({ inferred, type, layout }: BlockKind): boolean {
  return !inferred && (type !== undefined || layout !== undefined);
}

const State = { unreached: 0, waiting: 1, followed: 2 } as const;

class Typing implements SlotVisitor {
  /** The best claim so far. It outlasts a round. */
  readonly #types: (Layout | undefined)[];
  readonly #isDisputed: Uint8Array;
  readonly #states: Uint8Array;
  readonly #queue: Uint32Array;
  readonly #fitting: Fitting;
  #length = 0;
  #isSettled = true;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly locator: Locator,
    private readonly slots: Slots,
  ) {
    const { columns, catalogue, length } = snapshot.blocks;
    const seeds = catalogue.kinds.map((kind) =>
      kind.inferred === "site" ? kind.layout : undefined,
    );
    this.#types = Array.from(columns.kind, (kind) => seeds[kind]);
    this.#isDisputed = new Uint8Array(length);
    this.#states = new Uint8Array(length);
    this.#queue = new Uint32Array(length);
    this.#fitting = new Fitting(snapshot.types);
  }

  /** Returns false if a block changed its type after its pointers had been followed. */
  spread(advance: Advance): boolean {
    const { columns, catalogue, length } = this.snapshot.blocks;
    const { kinds } = catalogue;
    const { locator } = this;
    this.#states.fill(State.unreached);
    [this.#length, this.#isSettled] = [0, true];
    for (let index = 0; index < length; index++) {
      const { layout, inferred } = kinds[columns.kind[index]!]!;
      if (layout && inferred !== "pointer") this.#reach(index);
    }
    for (let next = 0; next < this.#length; next++) {
      if ((next & PROGRESS_MASK) === 0) advance(next / length);
      if (next % BATCH === 0)
        for (let each = next; each < Math.min(next + BATCH, this.#length); each++)
          locator.prefetch(this.slots.view, this.#queue[each]!);
      const index = this.#queue[next]!;
      if (locator.isFreed(index) || this.#isDisputed[index]) continue;
      this.#states[index] = State.followed;
      const [own, layout] = [kinds[locator.kindOf(index)]!, this.#types[index]];
      const kind = layout ? ({ allocator: "", layout, inferred: "pointer" } as const) : own;
      const start = locator.startOf(index);
      this.slots.visit(start, locator.endOf(index) - start, kind, this);
    }
    return this.#isSettled;
  }

  result(): Inferences {
    return this.#types.map((type, index) =>
      this.#states[index] === State.unreached || this.#isDisputed[index] ? undefined : type,
    );
  }

  pointer(address: number, type: PointerLayout): void {
    const { locator } = this;
    const value = this.slots.view.getUint32(address, true);
    const index = locator.indexOf(value);
    if (index < 0 || this.#isDisputed[index]) return;
    const kind = this.snapshot.blocks.catalogue.kinds[locator.kindOf(index)]!;
    const claimed = pointeeOf(type);
    if (!claimed || kind.header || isCertain(kind)) return;
    const offset = value - locator.startOf(index);
    if (offset > 0) return this.#testElement(index, offset, claimed);
    // Most pointers only repeat what the site said.
    if (kind.inferred === "site" && kind.layout === claimed) return;
    const known = this.#types[index];
    if (known !== claimed && !this.#weigh(index, claimed, known)) return;
    this.#reach(index);
  }

  /** Returns whether the claim counts. */
  #weigh(index: number, claimed: Layout, known: Layout | undefined): boolean {
    const { locator } = this;
    const size = locator.endOf(index) - locator.startOf(index);
    if (!this.#fitting.fits(claimed, size)) return false;
    // What was allocated as bytes may be a pool, of which this is only the first piece.
    const { layout: own } = this.snapshot.blocks.catalogue.kinds[locator.kindOf(index)]!;
    if (own && isBytes(own) && size !== claimed.size) return false;
    const agreed = known ? reconcile(known, claimed) : claimed;
    if (agreed === known) return true;
    if (agreed) this.#types[index] = agreed;
    else this.#isDisputed[index] = 1;
    this.#revise(index);
    return agreed !== undefined;
  }

  /** What looks like an array of structs is a header and its payload, if another type follows the first. */
  #testElement(index: number, offset: number, claimed: Layout): void {
    const known = this.#types[index];
    const size = this.locator.endOf(index) - this.locator.startOf(index);
    if (known?.kind !== "struct" || offset !== known.size || offset === size) return;
    if (tailOf(known, true) || reconcile(known, claimed)) return;
    this.#isDisputed[index] = 1;
    this.#revise(index);
  }

  #revise(index: number): void {
    if (this.#states[index] === State.followed) this.#isSettled = false;
  }

  #reach(index: number): void {
    if (this.#states[index] !== State.unreached) return;
    this.#states[index] = State.waiting;
    this.#queue[this.#length++] = index;
  }
}
