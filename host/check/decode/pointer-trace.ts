// Where one pointer may go in a function: forwards along every path, through locals and the slots of
// the frame. It goes round no loop, and loses the pointer at whatever it does not understand.

import { ValueType } from "../../binary/imports.js";
import type { Access } from "./accesses.js";
import { labelsOf } from "./blocks.js";
import { termsOf, type Expressions } from "./expressions.js";
import { Flow } from "./flow.js";
import { Op, closesBlock, opensBlock } from "./opcodes.js";
import type { Outline } from "./outline.js";

/** What a value may be, as bits: the pointer itself, or the pointer with something added. */
export const Mark = { none: 0, same: 1, moved: 2 } as const;

const THROWS: readonly number[] = [0x08, 0x09, 0x0a];
const RESULT = "result";

/** The marks of locals by their numbers, of slots by their names, and of a block's `RESULT`. */
type Marks = Map<number | string, number>;

interface OpenBlock {
  readonly code: number;
  readonly hasResult: boolean;
  readonly outerStack: number[];
  /** On the paths that jump to its end, and on the one that skips the first arm of an `if`. */
  atEnd?: Marks | undefined;
  skipped?: Marks | undefined;
}

export interface TraceHooks {
  /** The marks of a call's result, if this argument is the pointer. */
  passes(callee: number, argument: number): number;
  /** Is called before each instruction that the pointer may reach. */
  visit?(at: number, holds: (local: number) => boolean): void;
}

/** The pointer is the result of a call, or a parameter. */
export type Start = { readonly call: number } | { readonly parameter: number };

export class PointerTrace {
  readonly stores: { readonly at: number; readonly mark: number; readonly isSlot: boolean }[] = [];
  /** Where a local is given the pointer itself. */
  readonly sets: number[] = [];
  /** The direct calls whose first argument is the pointer itself. */
  readonly calls: number[] = [];
  /** The marks of the function's result. */
  returned: number = Mark.none;
  readonly #flow: Flow;
  readonly #open: OpenBlock[] = [];
  /** Undefined in code that no path from the start reaches. */
  #marks: Marks | undefined;
  #stack: number[] = [];

  constructor(
    private readonly outline: Outline,
    private readonly expressions: Expressions,
    start: Start,
    private readonly hooks: TraceHooks,
  ) {
    const { body } = expressions;
    this.#flow = new Flow(outline, body);
    if ("parameter" in start) this.#marks = new Map([[start.parameter, Mark.same]]);
    const holds = (local: number): boolean => !!((this.#marks!.get(local) ?? 0) & Mark.same);
    for (let at = 0; at < body.length; at++) {
      if (this.#marks) hooks.visit?.(at, holds);
      this.#step(body.codes[at]!, body.values[at]!, at);
      if ("call" in start && at === start.call)
        [this.#marks, this.#stack] = [new Map(), [Mark.same]];
    }
  }

  #step(code: number, value: number, at: number): void {
    if (opensBlock(code)) return this.#enter(code, value);
    if (closesBlock(code)) return this.#leave();
    if (code === Op.else || code === Op.catch || code === Op.catchAll) {
      const block = this.#open.at(-1);
      this.#jump(0);
      [this.#marks, this.#stack, block.skipped] = [block.skipped, [], undefined];
      return;
    }
    if (!this.#marks) return;
    if (code === Op.brIf) return (this.#pop(), this.#jump(value));
    if (code === Op.br) this.#jump(value);
    else if (code === Op.return) this.returned |= this.#pop();
    else if (code === Op.brTable) {
      this.#pop();
      for (const depth of new Set(labelsOf(this.outline, this.expressions.body, at)))
        this.#jump(depth);
    } else if (code === Op.returnCall) {
      this.returned |= this.#call(value, at);
    } else if (code !== Op.unreachable && code !== Op.returnCallIndirect && !THROWS.includes(code))
      return this.#compute(code, value, at);
    this.#marks = undefined;
  }

  #compute(code: number, value: number, at: number): void {
    const stack = this.#stack;
    const access = this.expressions.accessAt(at);
    if (access) return this.#access(access, at);
    switch (code) {
      case Op.localGet:
        return void stack.push(this.#marks!.get(value) ?? Mark.none);
      case Op.localSet:
      case Op.localTee: {
        const mark = this.#pop();
        this.#mark(value, mark);
        if (mark & Mark.same) this.sets.push(at);
        if (code === Op.localTee) stack.push(mark);
        return;
      }
      case Op.i32Add:
      case Op.i32And:
      case Op.i32Or:
        return void stack.push(this.#pop() | this.#pop() ? Mark.moved : Mark.none);
      case Op.select:
        this.#pop();
        return void stack.push(this.#pop() | this.#pop());
      case Op.call: {
        const mark = this.#call(value, at);
        return void stack.push(...this.outline.signatureOf(value).results.map(() => mark));
      }
      default:
        return this.#skip(at);
    }
  }

  #access({ name, writes }: Access, at: number): void {
    const slot = this.#slotAt(at);
    const mark = name === "i32.store" ? (this.#stack.at(-1) ?? Mark.none) : Mark.none;
    if (writes && slot !== undefined) this.#mark(slot, mark);
    if (mark) this.stores.push({ at, mark, isSlot: slot !== undefined });
    this.#skip(at, name === "i32.load" ? this.#marks!.get(slot ?? "") : Mark.none);
  }

  /** Puts an instruction's results in the place of its operands. */
  #skip(at: number, result: number = Mark.none): void {
    const stack = this.#stack;
    const operands = this.#flow.operandCount(at);
    stack.length = Math.max(0, stack.length - (operands ?? Infinity));
    if (operands === undefined) return;
    for (let left = this.#flow.resultCount(at); left > 0; left--) stack.push(result);
  }

  #call(callee: number, at: number): number {
    const { params, results } = this.outline.signatureOf(callee);
    let result: number = Mark.none;
    for (let argument = params.length - 1; argument >= 0; argument--) {
      if (!(this.#pop() & Mark.same)) continue;
      if (argument === 0) this.calls.push(at);
      if (results.length === 1) result |= this.hooks.passes(callee, argument);
    }
    return result;
  }

  #enter(code: number, type: number): void {
    if (code === Op.if) this.#pop();
    const skipped = code === Op.if && this.#marks ? new Map(this.#marks) : undefined;
    const outerStack = this.#marks ? this.#stack : [];
    this.#open.push({ code, hasResult: type === ValueType.i32, outerStack, skipped });
    this.#stack = [];
  }

  #leave(): void {
    const block = this.#open.at(-1);
    if (!block) return this.#jump(0);
    this.#arrive(block);
    this.#open.pop();
    const marks = (this.#marks = joined(block.atEnd, block.skipped));
    this.#stack = block.outerStack;
    if (block.hasResult) this.#stack.push(marks?.get(RESULT) ?? Mark.none);
    marks?.delete(RESULT);
  }

  #jump(depth: number): void {
    const block = this.#open[this.#open.length - 1 - depth];
    if (!block) this.returned |= (this.#marks && this.#stack.at(-1)) ?? Mark.none;
    else if (block.code !== Op.loop) this.#arrive(block);
  }

  #arrive(block: OpenBlock): void {
    if (!this.#marks) return;
    const result = block.hasResult ? this.#stack.at(-1) : undefined;
    block.atEnd = joined(block.atEnd, this.#marks);
    if (result) joined(block.atEnd, new Map([[RESULT, result]]));
  }

  /** A name for the address of an access, if that is a constant distance from the stack pointer. */
  #slotAt(at: number): string | undefined {
    const address = this.expressions.addresses.get(at);
    const { constant, terms = [] } = (address && termsOf(address)) ?? {};
    const [base, other] = terms;
    return base?.kind === "global" && !other ? `${base.index}+${constant}` : undefined;
  }

  #mark(place: number | string, mark: number): void {
    if (mark) this.#marks!.set(place, mark);
    else this.#marks!.delete(place);
  }

  #pop(): number {
    return this.#stack.pop() ?? Mark.none;
  }
}

/** Adds the second to the first. */
function joined(into: Marks | undefined, more: Marks | undefined): Marks | undefined {
  if (!into) return more && new Map(more);
  for (const [place, mark] of more ?? []) into.set(place, mark | (into.get(place) ?? Mark.none));
  return into;
}
