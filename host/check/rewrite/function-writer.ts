import { ValueType } from "../../binary/imports.js";
import { Reader } from "../../binary/reader.js";
import type { Plan } from "../analysis/plan.js";
import type { Body } from "../decode/body.js";
import { Op } from "../decode/opcodes.js";
import type { GlobalName, ImportName, Indices } from "./additions.js";
import type { Hints } from "./hints.js";
import type { Origins } from "./origins.js";
import { WINDOW_COUNT } from "./windows.js";
import type { Writer } from "./writer.js";

const { i32, i64, f32, f64, v128 } = ValueType;
/** The first of each type are scratch, with room for the operands of any access. */
const ADDED_LOCALS: readonly number[] = [
  i32,
  i32,
  i32,
  i32,
  i32,
  i32,
  i64,
  i64,
  i64,
  f32,
  f64,
  v128,
];
/** The others, as a type and a place among those of that type. */
const NAMED_LOCALS = {
  entry: [i32, 3],
  size: [i32, 4],
  address: [i32, 5],
  context: [i64, 2],
} as const;

/** What all the functions of one module are written with. */
export interface Target {
  readonly plan: Plan;
  readonly indices: Indices;
  readonly origins: Origins;
  readonly hints: Hints;
  readonly out: Writer;
}

/** Copies one function's code, and lets instructions be put into it. */
export class FunctionWriter {
  readonly plan: Plan;
  readonly indices: Indices;
  readonly out: Writer;
  readonly #origins: Origins;
  readonly #hints: Hints;
  readonly #firstWindow: number;
  /** How much of the original has been copied or skipped. */
  #position: number;

  /** @param extra The types of further locals. */
  constructor(
    target: Target,
    readonly body: Body,
    extra: readonly number[] = [],
  ) {
    ({ plan: this.plan, indices: this.indices, origins: this.#origins, out: this.out } = target);
    this.#hints = target.hints;
    // An engine without vectors refuses even a local of that type.
    const { usesVectors } = this.plan.program.survey[body.index]!;
    const added = usesVectors ? ADDED_LOCALS : ADDED_LOCALS.slice(0, -1);
    const { bytes } = this.plan.outline.file;
    const declarations = new Reader(bytes, "a function", body.start);
    this.#position = body.offsets[0]!;
    this.out.uleb(declarations.uleb() + added.length + 1 + extra.length);
    this.out.copy(bytes, declarations.position, this.#position);
    for (const type of added) this.out.uleb(1).byte(type);
    this.out.uleb(WINDOW_COUNT).byte(i64);
    for (const type of extra) this.out.uleb(1).byte(type);
    this.#firstWindow = body.localCount + added.length;
    this.#origins.align(this.out.length, this.#position);
  }

  /** The `nth` scratch local of this type. */
  scratch(type: number, nth = 0): number {
    return this.body.localCount + ADDED_LOCALS.indexOf(type) + nth;
  }

  window(slot: number): number {
    return this.#firstWindow + slot;
  }

  extra(nth: number): number {
    return this.#firstWindow + WINDOW_COUNT + nth;
  }

  local(name: keyof typeof NAMED_LOCALS): number {
    const [type, nth] = NAMED_LOCALS[name];
    return this.scratch(type, nth);
  }

  /** Takes an access's operands off the stack. Returns the local that has its address. */
  setOperandsAside(operands: readonly number[]): number {
    for (let nth = operands.length - 1; nth >= 0; nth--)
      this.out.op(Op.localSet, this.#localFor(operands, nth));
    this.out.op(Op.localSet, this.scratch(i32));
    return this.scratch(i32);
  }

  putOperandsBack(operands: readonly number[]): void {
    this.out.op(Op.localGet, this.scratch(i32));
    for (let nth = 0; nth < operands.length; nth++)
      this.out.op(Op.localGet, this.#localFor(operands, nth));
  }

  /** Copies up to the instruction at `at`. What is written next comes just before it. */
  copyUpTo(at: number): Writer {
    const offset = this.body.offsets[at]!;
    if (offset === this.#position) return this.out;
    this.#origins.align(this.out.length, this.#position);
    this.out.copy(this.plan.outline.file.bytes, this.#position, offset);
    this.#position = offset;
    return this.out;
  }

  /** Writes the instruction at `at` with the new index of the function that it names. */
  renumber(at: number): void {
    const { codes, values, offsets } = this.body;
    this.copyUpTo(at);
    this.#origins.align(this.out.length, this.#position);
    this.out.op(codes[at]!, this.indices.function(values[at]!));
    this.#position = offsets[at + 1]!;
  }

  /** Ends a function whose own code is not copied. */
  abandon(): void {
    this.#origins.align(this.out.op(Op.end).length, this.#position);
  }

  /** Starts an `if` that a correct program seldom enters. */
  ifRare(): Writer {
    this.#hints.add(this.out.length, false);
    return this.out.if();
  }

  ifLikely(result: number): Writer {
    this.#hints.add(this.out.length, true);
    return this.out.if(result);
  }

  get(global: GlobalName): Writer {
    return this.out.op(Op.globalGet, this.indices.globals[global]);
  }

  set(global: GlobalName): Writer {
    return this.out.op(Op.globalSet, this.indices.globals[global]);
  }

  call(name: ImportName): Writer {
    return this.out.op(Op.call, this.indices.imports[name]);
  }

  /** The first i32 holds the address. */
  #localFor(operands: readonly number[], nth: number): number {
    const type = operands[nth]!;
    let taken = type === i32 ? 1 : 0;
    for (let earlier = 0; earlier < nth; earlier++) if (operands[earlier] === type) taken++;
    return this.scratch(type, taken);
  }
}
