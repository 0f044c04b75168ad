import { Reader } from "../../binary/reader.js";
import type { Plan } from "../analysis/plan.js";
import type { Body } from "../decode/bodies.js";
import { Op } from "../decode/opcodes.js";
import type { GlobalName, ImportName, Indices } from "./additions.js";
import type { Origins } from "./origins.js";
import type { Writer } from "./writer.js";

/** What all the functions of one module are written with. */
export interface Target {
  readonly plan: Plan;
  readonly indices: Indices;
  readonly origins: Origins;
  readonly out: Writer;
}

/** Copies one function's code, and lets instructions be put into it. */
export class FunctionWriter {
  readonly plan: Plan;
  readonly indices: Indices;
  readonly origins: Origins;
  readonly out: Writer;
  readonly #added: readonly number[];
  /** How much of the original has been copied or skipped. */
  #position: number;

  /** `added` are the types of more locals, which are there for the inserted code. */
  constructor(
    target: Target,
    readonly body: Body,
    added: readonly number[],
  ) {
    ({ plan: this.plan, indices: this.indices, origins: this.origins, out: this.out } = target);
    this.#added = added;
    const { bytes } = this.plan.outline.file;
    const declarations = new Reader(bytes, "a function", body.start);
    this.#position = body.offsets[0]!;
    this.out.uleb(declarations.uleb() + added.length);
    this.out.copy(bytes, declarations.position, this.#position);
    for (const type of added) this.out.uleb(1).byte(type);
    this.origins.align(this.out.length, this.#position);
  }

  /** The `nth` added local of this type. */
  local(type: number, nth = 0): number {
    return this.body.localCount + this.#added.indexOf(type) + nth;
  }

  /** Copies up to the instruction at `index`. What is written next comes just before it. */
  reach(index: number): Writer {
    const offset = this.body.offsets[index]!;
    if (offset === this.#position) return this.out;
    this.origins.align(this.out.length, this.#position);
    this.out.copy(this.plan.outline.file.bytes, this.#position, offset);
    this.origins.align(this.out.length, (this.#position = offset));
    return this.out;
  }

  /** Writes the instruction at `index` with the new index of the function that it names. */
  renumber(index: number): void {
    const { code, funcIndex } = this.body.instructions[index]!;
    this.reach(index);
    this.origins.align(this.out.length, this.#position);
    this.out.op(code, this.indices.function(funcIndex!));
    this.origins.align(this.out.length, (this.#position = this.body.offsets[index + 1]!));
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
}
