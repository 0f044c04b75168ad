// Follows values through one function, far enough to tell a constant address, a slot in the stack
// frame, or the same pointer as a moment ago. It knows straight-line code, and locals that are set
// once. Whatever it does not understand empties its stack, and an empty stack gives unknown values,
// so it can be vague but not wrong.

import { accessOf } from "./accesses.js";
import type { Body } from "./bodies.js";
import { Op } from "./opcodes.js";
import type { Outline } from "./outline.js";
import type { Instruction } from "./parser.js";

/** `base + offset`. The base is `CONSTANT`, a `globalBase`, or above 0 for an unknown value. */
export interface Value {
  readonly base: number;
  readonly offset: number;
}

export const CONSTANT = 0;
export const globalBase = (index: number): number => -1 - index;

type Range = readonly [first: number, last: number];
/** Numeric instructions that take no operand, one or two, and give one result. */
const NUMERIC: readonly (readonly Range[])[] = [
  [[0x42, 0x44]],
  [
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
];
const OPERAND_COUNTS = Array.from({ length: 0x100 }, (_, code) =>
  NUMERIC.findIndex((ranges) => ranges.some(([first, last]) => code >= first && code <= last)),
);

export class Flow {
  /** Goes up wherever control may arrive from elsewhere, or a call may have freed a block. */
  stretch = 0;
  readonly #outline: Outline;
  readonly #stack: Value[] = [];
  readonly #locals: (Value | undefined)[] = [];
  /** How often each local is set. A parameter is set once by the call. */
  readonly #sets: Uint32Array;
  /** The locals that hold a value only until the next label. */
  readonly #passing: number[] = [];
  #unknowns = 0;

  constructor(outline: Outline, body: Body) {
    this.#outline = outline;
    this.#sets = new Uint32Array(body.localCount).fill(1, 0, body.paramCount);
    for (const instruction of body.instructions) {
      const code: number = instruction.code;
      if (code === Op.localSet || code === Op.localTee) this.#sets[instruction.localIndex!]!++;
    }
  }

  /** The operand that has `depth` others above it. */
  peek(depth: number): Value {
    return this.#stack[this.#stack.length - 1 - depth] ?? this.#unknown();
  }

  step(instruction: Instruction): void {
    const code: number = instruction.code;
    const stack = this.#stack;
    switch (code) {
      case Op.i32Const:
        stack.push({ base: CONSTANT, offset: instruction.literal as number });
        return;
      case Op.globalGet:
        stack.push({ base: globalBase(instruction.globalIndex!), offset: 0 });
        return;
      case Op.localGet: {
        const index = instruction.localIndex!;
        stack.push(this.#locals[index] ?? this.#assign(index, this.#unknown()));
        return;
      }
      case Op.localSet:
        this.#assign(instruction.localIndex!, this.#pop());
        return;
      case Op.localTee:
        stack.push(this.#assign(instruction.localIndex!, this.#pop()));
        return;
      case Op.i32Add:
      case Op.i32Sub:
        stack.push(this.#sum(code === Op.i32Add ? 1 : -1));
        return;
      case Op.drop:
      case Op.globalSet:
        stack.pop();
        return;
      case Op.select:
        return this.#replace(3, 1);
      case Op.block:
      case Op.if:
      case Op.brIf:
        stack.length = 0;
        return;
      case Op.call: {
        const { params, results } = this.#outline.signatureOf(instruction.funcIndex!);
        this.stretch++;
        return this.#replace(params.length, results.length);
      }
      default:
        return this.#stepOther(code, instruction);
    }
  }

  #stepOther(code: number, instruction: Instruction): void {
    const operandCount = OPERAND_COUNTS[code] ?? -1;
    if (operandCount >= 0) return this.#replace(operandCount, 1);
    if (instruction.memoryAddress) {
      const { name, operands } = accessOf(code);
      return this.#replace(1 + operands.length, name.includes("store") ? 0 : 1);
    }
    this.#stack.length = 0;
    this.stretch++;
    for (const index of this.#passing.splice(0)) this.#locals[index] = undefined;
  }

  #sum(sign: number): Value {
    const right = this.#pop();
    const left = this.#pop();
    const offset = (left.offset + sign * right.offset) | 0;
    if (right.base === CONSTANT) return { base: left.base, offset };
    return left.base === CONSTANT && sign > 0 ? { base: right.base, offset } : this.#unknown();
  }

  #assign(index: number, value: Value): Value {
    if (this.#sets[index]! > 1 && !this.#locals[index]) this.#passing.push(index);
    return (this.#locals[index] = value);
  }

  #replace(operands: number, results: number): void {
    this.#stack.length = Math.max(0, this.#stack.length - operands);
    for (let i = 0; i < results; i++) this.#stack.push(this.#unknown());
  }

  #pop(): Value {
    return this.#stack.pop() ?? this.#unknown();
  }

  #unknown(): Value {
    return { base: ++this.#unknowns, offset: 0 };
  }
}
