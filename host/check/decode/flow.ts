// Follows values through one function, far enough to tell a constant address, a slot in the stack
// frame, or a pointer that has been seen before. Whatever it does not understand empties its stack,
// and an empty stack gives unknown values, so it can be vague but not wrong.

import { accessOf } from "./accesses.js";
import type { Body } from "./body.js";
import { Op } from "./opcodes.js";
import type { Outline } from "./outline.js";
import { Trail } from "./trail.js";

/**
 * `base + offset`. The base is `CONSTANT`, a `globalBase`, or above 0 for an unknown value. The
 * first of those are the `parameterBase`s.
 */
export interface Value {
  readonly base: number;
  readonly offset: number;
}

export const CONSTANT = 0;
export const globalBase = (index: number): number => -1 - index;
export const parameterBase = (index: number): number => 1 + index;

const [NEVER, ONCE, OFTEN] = [0, 1, 2];

type Range = readonly [first: number, last: number];
/** The instructions that always take no operand, one, two or three. Most are numeric. */
const BY_OPERANDS: readonly (readonly Range[])[] = [
  [
    [0x20, 0x20],
    [0x23, 0x23],
    [0x41, 0x44],
  ],
  [
    [0x1a, 0x1a],
    [0x21, 0x22],
    [0x24, 0x24],
    [0x45, 0x45],
    [0x50, 0x50],
    [0x67, 0x69],
    [0x79, 0x7b],
    [0x8b, 0x91],
    [0x99, 0x9f],
    [0xa7, 0xc4],
  ],
  [
    [0x46, 0x4f],
    [0x51, 0x66],
    [0x6a, 0x78],
    [0x7c, 0x8a],
    [0x92, 0x98],
    [0xa0, 0xa6],
  ],
  [[0x1b, 0x1b]],
];
const NO_RESULT: readonly number[] = [Op.drop, Op.globalSet, Op.memoryCopy, Op.memoryFill];
const FIRST_SATURATING = 0xfc000;
const OPERAND_COUNTS = Int8Array.from({ length: 0x100 }, (_, code) =>
  BY_OPERANDS.findIndex((ranges) => ranges.some(([first, last]) => code >= first && code <= last)),
);

export class Flow {
  readonly #outline: Outline;
  readonly #body: Body;
  /** Most values are never looked at, so an unknown one is `undefined` until it is. */
  readonly #stack: (Value | undefined)[] = [];
  #height = 0;
  readonly #locals: (Value | undefined)[];
  /** For each local, whether it is set `NEVER`, `ONCE` or more `OFTEN`. The call sets a parameter. */
  readonly #sets: Uint8Array;
  /** Each time that a local which is set often was given a value. */
  readonly #assigned: Trail<number>;
  #unknowns = 0;

  constructor(outline: Outline, body: Body) {
    this.#outline = outline;
    this.#body = body;
    const { codes, values, paramCount, localCount } = body;
    this.#locals = new Array<Value | undefined>(localCount).fill(undefined);
    this.#assigned = new Trail(body, (local) => (this.#locals[local] = undefined));
    const sets = (this.#sets = new Uint8Array(localCount).fill(ONCE, 0, paramCount));
    for (let at = 0; at < codes.length; at++)
      if (codes[at] === Op.localSet || codes[at] === Op.localTee)
        sets[values[at]!] = sets[values[at]!] === NEVER ? ONCE : OFTEN;
    for (let local = 0; local < paramCount; local++) this.#assign(local, this.#unknown());
  }

  /** The operand that has `depth` others above it. */
  peek(depth: number): Value {
    if (depth >= this.#height) return this.#unknown();
    return (this.#stack[this.#height - 1 - depth] ??= this.#unknown());
  }

  /** How many values are known to be on the stack. */
  get height(): number {
    return this.#height;
  }

  /** How many operands an instruction takes. Undefined for one that empties the stack. */
  operandCount(at: number): number | undefined {
    const code = this.#body.codes[at]!;
    const value = this.#body.values[at]!;
    const fixed = code < OPERAND_COUNTS.length ? OPERAND_COUNTS[code]! : -1;
    if (fixed >= 0) return fixed;
    if (code === Op.call) return this.#outline.signatureOf(value).params.length;
    if (code === Op.callIndirect) return this.#outline.types[value]!.params.length + 1;
    if (code === Op.memoryCopy || code === Op.memoryFill) return 3;
    if (code >= FIRST_SATURATING && code < Op.memoryInit) return 1;
    const access = accessOf(code);
    return access && 1 + access.operands.length;
  }

  /** Of an instruction that has an `operandCount`, and sets no local. */
  resultCount(at: number): number {
    const code = this.#body.codes[at]!;
    const value = this.#body.values[at]!;
    if (code === Op.call) return this.#outline.signatureOf(value).results.length;
    if (code === Op.callIndirect) return this.#outline.types[value]!.results.length;
    if (NO_RESULT.includes(code)) return 0;
    const access = accessOf(code);
    return access?.writes && !access.name.includes("rmw") ? 0 : 1;
  }

  step(at: number): void {
    const code = this.#body.codes[at]!;
    const value = this.#body.values[at]!;
    switch (code) {
      case Op.i32Const:
        return this.#push({ base: CONSTANT, offset: value });
      case Op.globalGet:
        return this.#push({ base: globalBase(value), offset: 0 });
      case Op.localGet:
        return this.#push(this.#locals[value] ?? this.#assign(value, this.#unknown()));
      case Op.localSet:
        return void this.#assign(value, this.#pop());
      case Op.localTee:
        return this.#push(this.#assign(value, this.#pop()));
      case Op.i32Add:
      case Op.i32Sub:
        return this.#push(this.#sum(code === Op.i32Add ? 1 : -1));
      default:
        return this.#stepOther(code, at);
    }
  }

  /** Whether the function gives a local a value in more than one place. */
  isReassigned(local: number): boolean {
    return this.#sets[local] === OFTEN;
  }

  #stepOther(code: number, at: number): void {
    const operands = this.operandCount(at);
    if (operands !== undefined) return this.#replace(operands, this.resultCount(at));
    this.#height = 0;
    if (code === Op.loop) this.#assigned.forgetAll();
    this.#assigned.step(at);
  }

  #sum(sign: number): Value {
    const right = this.#pop();
    const left = this.#pop();
    const offset = (left.offset + sign * right.offset) | 0;
    if (right.base === CONSTANT) return { base: left.base, offset };
    return left.base === CONSTANT && sign > 0 ? { base: right.base, offset } : this.#unknown();
  }

  #assign(local: number, value: Value): Value {
    if (this.#sets[local] === OFTEN) this.#assigned.push(local);
    return (this.#locals[local] = value);
  }

  #replace(operands: number, results: number): void {
    this.#height = Math.max(0, this.#height - operands);
    for (let i = 0; i < results; i++) this.#push(undefined);
  }

  #push(value: Value | undefined): void {
    this.#stack[this.#height++] = value;
  }

  #pop(): Value {
    return (this.#height > 0 ? this.#stack[--this.#height] : undefined) ?? this.#unknown();
  }

  #unknown(): Value {
    return { base: ++this.#unknowns, offset: 0 };
  }
}
