// How a function computes its values, as trees. Like `Flow`, it empties its stack at whatever it does
// not understand, so it can be vague but not wrong. It is for one function at a time, on demand.

import type { Access } from "./accesses.js";
import type { Body } from "./body.js";
import { Op, closesBlock, opensBlock } from "./opcodes.js";
import type { Outline, Signature } from "./outline.js";
import { accessAt, type Accessors } from "./targets.js";

export type Expression =
  | { readonly kind: "unknown" }
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "sum"; readonly left: Expression; readonly right: Expression }
  /** Some multiple of the factor. */
  | { readonly kind: "scaled"; readonly factor: number }
  | { readonly kind: "load"; readonly address: Expression }
  | { readonly kind: "call"; readonly callee: number }
  | { readonly kind: "global"; readonly index: number }
  | LocalRead;

export interface LocalRead extends Definition {
  readonly kind: "local";
  readonly local: number;
  /** An instruction before which the local has this value. */
  readonly at: number;
}

interface Definition {
  readonly value: Expression;
  /** The instruction that set the local, or `ON_ENTRY`. Undefined where paths differ in that. */
  readonly setAt?: number;
}

export const ON_ENTRY = -1;

export interface Store {
  readonly at: number;
  readonly address: Expression;
  readonly value: Expression;
}

type Range = readonly [first: number, last: number];
const I32_MUL = 0x6c;
const MAX_TERMS = 32;
/** The instructions that an index is usually computed with, by how many operands they take. */
const ARITHMETIC: readonly (readonly Range[])[] = [
  [[0x42, 0x44]],
  [
    [0x45, 0x45],
    [0x8b, 0x91],
    [0x99, 0x9f],
    [0xa7, 0xc4],
  ],
  [
    [0x46, 0x4f],
    [0x6a, 0x78],
    [0x7c, 0x8a],
    [0x92, 0x98],
    [0xa0, 0xa6],
  ],
];

export class Expressions {
  /** The address of each load and store, with its memory offset, by instruction. */
  readonly addresses = new Map<number, Expression>();
  /** Those of 32 bits. */
  readonly stores: Store[] = [];
  /** The arguments of each call, by instruction. */
  readonly arguments = new Map<number, Expression[]>();
  readonly #stack: Expression[] = [];
  readonly #locals = new Map<number, Definition>();
  readonly #setCounts = new Map<number, number>();
  /** Each time that a local which is set more than once was given a value. */
  readonly #reassigned: number[] = [];
  /** For each open block, how many of those there were at its start. */
  readonly #blockStarts: number[] = [];

  constructor(
    private readonly outline: Outline,
    readonly body: Body,
    private readonly accessors: Accessors = new Map(),
  ) {
    const parameters = Array.from({ length: body.paramCount }, (_, local) => local);
    const sets = [...body.find(Op.localSet), ...body.find(Op.localTee)];
    for (const local of [...parameters, ...sets.map((at) => body.values[at]!)])
      this.#setCounts.set(local, (this.#setCounts.get(local) ?? 0) + 1);
    for (const local of parameters) this.#define(local, { value: unknown(), setAt: ON_ENTRY });
    for (let at = 0; at < body.length; at++) this.#step(at);
  }

  /** The call counts as setting a parameter. */
  isSetOnce(local: number): boolean {
    return this.#setCounts.get(local) === 1;
  }

  /** What an instruction accesses, whether it is a load or store or a call that stands for one. */
  accessAt(at: number): Access | undefined {
    return accessAt(this.body, at, this.accessors);
  }

  #step(at: number): void {
    const access = this.accessAt(at);
    if (access) return this.#access(access, at);
    const stack = this.#stack;
    const [code, immediate] = [this.body.codes[at]!, this.body.values[at]!];
    switch (code) {
      case Op.i32Const:
        return void stack.push(constant(immediate));
      case Op.localGet:
        return void stack.push(this.#read(immediate, at));
      case Op.localSet:
      case Op.localTee:
        this.#define(immediate, { value: this.#pop(), setAt: at });
        if (code === Op.localTee) stack.push(this.#read(immediate, at + 1));
        return;
      case Op.i32Add:
      case Op.i32Sub:
      case Op.i32Shl:
      case I32_MUL: {
        const right = this.#pop();
        return void stack.push(combine(code, this.#pop(), right));
      }
      case Op.globalGet:
        return void stack.push({ kind: "global", index: immediate });
      case Op.select:
        return this.#replace(3, unknown());
      case Op.call:
        return this.#call(at, this.outline.signatureOf(immediate), {
          kind: "call",
          callee: immediate,
        });
      case Op.callIndirect:
        this.#pop();
        return this.#call(at, this.outline.types[immediate]!, unknown());
      default:
        return this.#stepOther(code);
    }
  }

  #call(at: number, { params, results }: Signature, result: Expression): void {
    this.arguments.set(at, params.map(() => this.#pop()).reverse());
    this.#stack.push(...(results.length === 1 ? [result] : results.map(unknown)));
  }

  #stepOther(code: number): void {
    const operandCount = ARITHMETIC.findIndex((ranges) =>
      ranges.some(([first, last]) => code >= first && code <= last),
    );
    if (operandCount >= 0) return this.#replace(operandCount, unknown());
    this.#stepUnknown(code);
  }

  #access({ name, operands }: Access, at: number): void {
    const isCall = this.body.is(at, Op.call);
    const [value] = (isCall ? operands.slice(1) : operands).map(() => this.#pop());
    const offset = isCall ? originOf(this.#pop()) : constant(this.body.values[at]!);
    const address = sum(this.#pop(), offset);
    this.addresses.set(at, address);
    if (name === "i32.store") this.stores.push({ at, address, value: value! });
    else if (name === "i32.load") this.#stack.push({ kind: "load", address });
    else if (!name.includes("store")) this.#stack.push(unknown());
  }

  /** Where paths meet, what was set since they may have parted is forgotten. */
  #stepUnknown(code: number): void {
    this.#stack.length = 0;
    const starts = this.#blockStarts;
    if (code === Op.loop) {
      this.#forgetSince(0);
      starts.fill(0);
    }
    if (opensBlock(code)) starts.push(this.#reassigned.length);
    else if (closesBlock(code)) this.#forgetSince(starts.pop() ?? 0);
    else if (code === Op.else || code === Op.catch || code === Op.catchAll)
      this.#forgetSince(starts.at(-1) ?? 0);
  }

  #forgetSince(start: number): void {
    for (const local of this.#reassigned.splice(start)) this.#locals.delete(local);
  }

  #read(local: number, at: number): LocalRead {
    if (!this.#locals.has(local)) this.#define(local, { value: unknown() });
    return { kind: "local", local, at, ...this.#locals.get(local)! };
  }

  #define(local: number, definition: Definition): void {
    if (!this.isSetOnce(local)) this.#reassigned.push(local);
    this.#locals.set(local, definition);
  }

  #replace(operandCount: number, ...results: Expression[]): void {
    this.#stack.length = Math.max(0, this.#stack.length - operandCount);
    this.#stack.push(...results);
  }

  #pop(): Expression {
    return this.#stack.pop() ?? unknown();
  }
}

/** The value itself, past the locals that it was copied through. Two copies have the same one. */
export function originOf(expression: Expression): Expression {
  while (expression.kind === "local") expression = expression.value;
  return expression;
}

/** A sum as its constant and its other terms. Undefined if it has too many to be worth reading. */
export function termsOf(value: Expression): { constant: number; terms: Expression[] } | undefined {
  const [pending, terms] = [[value], [] as Expression[]];
  let constant = 0;
  for (const each of pending) {
    if (pending.length > MAX_TERMS) return undefined;
    const origin = originOf(each);
    if (origin.kind === "sum") pending.push(origin.left, origin.right);
    else if (origin.kind === "constant") constant = (constant + origin.value) | 0;
    else terms.push(origin);
  }
  return { constant, terms };
}

const unknown = (): Expression => ({ kind: "unknown" });
const constant = (value: number): Expression => ({ kind: "constant", value });
const sum = (left: Expression, right: Expression): Expression => ({ kind: "sum", left, right });

function combine(code: number, left: Expression, right: Expression): Expression {
  if (code === Op.i32Add) return sum(left, right);
  const [first, second] = [originOf(left), originOf(right)];
  if (code === Op.i32Sub && second.kind === "scaled") return sum(left, second);
  if (second.kind !== "constant") return unknown();
  if (code === Op.i32Sub) return sum(left, constant(-second.value));
  const factor = code === Op.i32Shl ? 1 << second.value : second.value;
  if (first.kind === "constant") return constant(Math.imul(first.value, factor));
  return {
    kind: "scaled",
    factor: Math.abs(factor) * (first.kind === "scaled" ? first.factor : 1),
  };
}
