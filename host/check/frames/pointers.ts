// Follows pointers through an unoptimised function, from the variable that each was taken of to
// where it is used. Two arrays may have nothing between them, and then only this tells `a[8]` from
// `b[0]`. A pointer from elsewhere is looked up by its value when it is put in a variable.

import { sizeOf, type StaticArray } from "../../binary/dwarf/locals.js";
import { isPointer, typeOf } from "../../binary/dwarf/type-entries.js";
import { lastAtMost } from "../../sorted.js";
import { accessOf } from "../decode/accesses.js";
import type { Body } from "../decode/body.js";
import { CONSTANT, Flow, globalBase, type Value } from "../decode/flow.js";
import { Op } from "../decode/opcodes.js";
import type { Program } from "../decode/program.js";
import { FRAME_ALIGNMENT } from "./sites.js";
import { libraryCallAt, type LibraryCall } from "./library.js";
import { Holder, boundsInFrame, boundsInStatic, neededSteps } from "./origins.js";
import type { Origin, Step } from "./origins.js";
import type { Variables } from "./plan.js";

const WORD = 4;
/** A linker leaves room for any address, so an instruction that has one is this long. */
const RELOCATED_LENGTH = 6;

/** What is known of a value that is no pointer. */
type Scalar =
  | { readonly kind: "number" }
  /** The distance between two pointers, which may lead from one object to another. */
  | { readonly kind: "distance" }
  /** An `alloca`'s size being rounded up. The instruction at `at` gave it plus 15. */
  | { readonly kind: "rounding"; readonly at: number }
  | { readonly kind: "constant"; readonly isAddress: boolean };

export function followPointers(
  program: Program,
  body: Body,
  pointer: number,
  variables: Variables,
  statics: readonly StaticArray[],
): Step[] {
  const follower = new Follower(program, body, pointer, variables, statics);
  for (let at = 0; at < body.length; at++) follower.step(at);
  return neededSteps(follower.steps);
}

class Follower {
  readonly steps: Step[] = [];
  readonly #flow: Flow;
  readonly #origins = new Map<Value, Origin>();
  readonly #scalars = new Map<Value, Scalar>();
  /** By their offsets, the variables that only the function's own loads and stores can reach. */
  readonly #holders = new Map<number, Holder>();
  readonly #numbers = new Map<number, Scalar>();
  /** The values that were loaded from a holder, and have its bounds until it gets others. */
  #loaded: Value[] = [];
  #lastCarved: Holder | undefined;

  constructor(
    private readonly program: Program,
    private readonly body: Body,
    private readonly pointer: number,
    private readonly variables: Variables,
    private readonly statics: readonly StaticArray[],
  ) {
    this.#flow = new Flow(program.outline, body);
    const { locals, objects } = variables;
    for (const { offset, size, type } of locals) {
      if (size !== WORD || objects.some(({ start, end }) => start <= offset && offset < end))
        continue;
      if (isPointer(type)) this.#holders.set(offset, new Holder(sizeOf(typeOf(type)) ?? 0));
      else this.#numbers.set(offset, { kind: "number" });
    }
  }

  step(at: number): void {
    const { body, program } = this;
    const flow = this.#flow;
    const code = body.codes[at]!;
    const call = libraryCallAt(program, body, at);
    if (call) this.#call(at, call);
    else if (accessOf(code)) return this.#access(at);
    else if (code === Op.i32Add || code === Op.i32Sub) return this.#sum(at);
    else if (code === Op.loop) this.#forget();
    else if (code === Op.localSet && body.values[at] === this.variables.movingLocal)
      this.#carve(at);

    let scalar: Scalar | undefined;
    if (code === Op.i32Const) scalar = { kind: "constant", isAddress: this.#isRelocated(at) };
    else if (code >= Op.i32Mul && code <= Op.i32ShrU) scalar = this.#arithmetic();
    flow.step(at);
    if (scalar) this.#scalars.set(flow.peek(0), scalar);
  }

  #access(at: number): void {
    const flow = this.#flow;
    const code = this.body.codes[at]!;
    const { operands, size, writes } = accessOf(code)!;
    const address = flow.peek(operands.length);
    const memoryOffset = this.body.values[at]!;
    const base = this.#frameOffset(address);
    const slot = base === undefined ? NaN : base + memoryOffset;
    const holder = this.#holders.get(slot);
    const origin =
      this.#origins.get(address) ?? this.#staticAt(address, at) ?? this.#straddled(slot, size);
    if (origin) this.steps.push({ kind: "access", at, origin, end: memoryOffset + size });
    if (code === Op.i32Store && holder) this.#assign(at, holder, flow.peek(0));
    else if (writes && base !== undefined) {
      if (this.#numbers.has(slot) && this.#scalars.get(flow.peek(0))?.kind === "distance")
        this.#numbers.set(slot, { kind: "distance" });
      for (const [offset, each] of this.#holders)
        if (offset < slot + size && slot < offset + WORD) each.isFollowed = false;
    }

    flow.step(at);
    if (writes) return;
    const result = flow.peek(0);
    const scalar = size < WORD ? { kind: "number" as const } : this.#numbers.get(slot);
    if (scalar) this.#scalars.set(result, scalar);
    else if (holder && code === Op.i32Load) this.#give(result, { from: holder, moved: 0 });
  }

  #assign(at: number, holder: Holder, value: Value): void {
    const origin = this.#originOf(value);
    this.steps.push({ kind: "assign", at, holder, origin });
    if (origin?.from !== holder) this.#forget(holder);
  }

  #sum(at: number): void {
    const flow = this.#flow;
    const subtracts = this.body.is(at, Op.i32Sub);
    const [left, right] = [flow.peek(1), flow.peek(0)];
    const [leftOrigin, rightOrigin] = [this.#originOf(left), this.#originOf(right)];
    const [leftScalar, rightScalar] = [this.#scalars.get(left), this.#scalars.get(right)];
    flow.step(at);
    const result = flow.peek(0);
    if (this.#frameOffset(result) === 0 && left.offset === 0) return;
    if (subtracts && rightScalar?.kind === "rounding")
      return void this.#scalars.set(result, rightScalar);
    const mayBeDistance = subtracts && (rightOrigin || !(leftScalar ?? rightScalar));
    if (mayBeDistance || leftScalar?.kind === "distance" || rightScalar?.kind === "distance")
      return void this.#scalars.set(result, { kind: "distance" });

    const [pointer, other] = rightOrigin ? [right, left] : [left, right];
    const step = other.base === CONSTANT ? (subtracts ? -other.offset : other.offset) : NaN;
    // The base plus a constant is where a variable is, and no pointer that has been moved.
    if (!Number.isNaN(step) && this.#frameOffset(pointer) === 0) return;
    const origin = leftOrigin && rightOrigin ? undefined : this.#originOf(pointer, !subtracts);
    const indexed = origin || subtracts ? undefined : this.#indexedStatic(left, right);
    if (origin) this.#give(result, { from: origin.from, moved: origin.moved + step });
    else if (indexed) this.#give(result, indexed);
    else if (step === FRAME_ALIGNMENT - 1) this.#scalars.set(result, { kind: "rounding", at });
    else if (leftScalar && rightScalar) this.#scalars.set(result, { kind: "number" });
  }

  /** A product, a quotient, a mask or a shift. */
  #arithmetic(): Scalar | undefined {
    const [left, right] = [this.#flow.peek(1), this.#flow.peek(0)];
    const scalars = [this.#scalars.get(left), this.#scalars.get(right)];
    const isMask = right.base === CONSTANT && right.offset < 0;
    const kept = scalars.find((each) => each?.kind === (isMask ? "rounding" : "distance"));
    return kept ?? (isMask ? undefined : { kind: "number" });
  }

  /** The stack pointer goes down for an `alloca`, or back up at the end of an array's scope. */
  #carve(at: number): void {
    const value = this.#flow.peek(0);
    if (this.#frameOffset(value) !== undefined) return;
    const scalar = this.#scalars.get(value);
    const holder = new Holder(0);
    // With no bytes to spare, a compiler may take the start of the last block for the end of this.
    if (this.#lastCarved && this.#origins.has(value)) this.#lastCarved.isFollowed = false;
    this.#lastCarved = holder;
    if (scalar?.kind === "rounding") this.steps.push({ kind: "measure", at: scalar.at, holder });
    this.steps.push({ kind: "carve", at, holder, isMeasured: scalar?.kind === "rounding" });
    this.#origins.set(value, { from: holder, moved: 0 });
  }

  #call(at: number, call: LibraryCall): void {
    const origins = call.spans.map(({ pointer }) =>
      this.#originOf(this.#flow.peek(call.argumentCount - 1 - pointer)),
    );
    this.steps.push({ kind: "call", at, call, origins });
  }

  /** @param isAddedTo Whether the value is the start of a sum. */
  #originOf(value: Value, isAddedTo = false): Origin | undefined {
    const known = this.#origins.get(value);
    const offset = known ? undefined : this.#frameOffset(value);
    const from = offset === undefined ? offset : boundsInFrame(this.variables, offset, isAddedTo);
    return known ?? (from && { from, moved: 0 });
  }

  #give(value: Value, origin: Origin): void {
    this.#origins.set(value, origin);
    if (origin.from instanceof Holder) this.#loaded.push(value);
  }

  #forget(holder?: Holder): void {
    this.#loaded = this.#loaded.filter((value) => {
      const isStale = !holder || this.#origins.get(value)?.from === holder;
      if (isStale) this.#origins.delete(value);
      return !isStale;
    });
  }

  #frameOffset({ base, offset }: Value): number | undefined {
    const fromBase = offset + this.variables.size;
    return base === globalBase(this.pointer) && fromBase >= 0 ? fromBase : undefined;
  }

  /** The variable that an access at a constant place starts in, and does not end in. */
  #straddled(offset: number, size: number): Origin | undefined {
    const object = this.variables.objects.find(
      ({ start, end, local }) => local && start <= offset && offset < end && offset + size > end,
    );
    return object && { from: { kind: "frame", start: object.start, end: object.end }, moved: 0 };
  }

  #indexedStatic(left: Value, right: Value): Origin | undefined {
    const [address, index] = left.base === CONSTANT ? [left, right] : [right, left];
    const scalar = this.#scalars.get(address);
    if (scalar?.kind !== "constant") return undefined;
    // A compiler puts a plain number on the right, so one that is added to a number is an address.
    const isAddress =
      scalar.isAddress || (address === left && this.#scalars.get(index)?.kind === "number");
    return isAddress ? this.#inStatic(address.offset) : undefined;
  }

  /** An access whose offset is an array's address, and whose operand is the index. */
  #staticAt(index: Value, at: number): Origin | undefined {
    const isIndexed = index.base !== CONSTANT && this.#isRelocated(at, 1);
    return isIndexed ? this.#inStatic(this.body.values[at]!) : undefined;
  }

  #inStatic(address: number): Origin | undefined {
    const array = this.statics[lastAtMost(this.statics, address, (each) => each.address)];
    const from = array && boundsInStatic(array, address);
    return from && { from, moved: NaN };
  }

  #isRelocated(at: number, extra = 0): boolean {
    const { offsets } = this.body;
    return offsets[at + 1]! - offsets[at]! === RELOCATED_LENGTH + extra;
  }
}
