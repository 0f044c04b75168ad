// Keeps the bounds of an unoptimised function's pointers in added locals, and tests them. Bounds are
// one i64: the object's address in the low half, and its last offset in the high half.

import { ValueType } from "../../binary/imports.js";
import { accessOf } from "../decode/accesses.js";
import { Op } from "../decode/opcodes.js";
import { Holder, type Origin, type Step } from "../frames/origins.js";
import { FRAME_ALIGNMENT } from "../frames/sites.js";
import type { FunctionWriter } from "./function-writer.js";
import { stringsOf, testStrings } from "./string-bounds.js";
import type { Writer } from "./writer.js";

const { i32, i64 } = ValueType;
const HALF = 32;
/** Of a library call. */
const MOST_ARGUMENTS = 4;

type From = Origin["from"];
type Kind<K> = Step & { kind: K };

export class Bounds {
  /** The locals that it needs: a call's arguments, and then one for each holder. */
  readonly locals: number[] = [];
  readonly #steps = new Map<number, Step[]>();
  readonly #holders = new Map<Holder, number>();
  /** Holds the bounds of an argument that was looked up. */
  readonly #passing = new Holder(0);
  #writer!: FunctionWriter;

  constructor(
    steps: readonly Step[],
    private readonly frameLocal: number,
  ) {
    const add = (holder: Holder): void => {
      if (!this.#holders.has(holder)) this.#holders.set(holder, this.locals.push(i64) - 1);
    };
    if (steps.some(({ kind }) => kind === "call")) {
      this.locals.push(...new Array<number>(MOST_ARGUMENTS).fill(i32));
      add(this.#passing);
    }
    for (const step of steps) {
      const at = step.kind === "measure" ? step.at + 1 : step.at;
      this.#steps.set(at, [...(this.#steps.get(at) ?? []), step]);
      const origins = step.kind === "call" ? step.origins : "origin" in step ? [step.origin] : [];
      for (const origin of origins) if (origin?.from instanceof Holder) add(origin.from);
      if ("holder" in step) add(step.holder);
    }
  }

  /** Returns whether the instruction is an access that needs no probe besides. */
  before(writer: FunctionWriter, at: number): boolean {
    this.#writer = writer;
    let isDecided = false;
    for (const step of this.#steps.get(at) ?? []) {
      writer.copyUpTo(at);
      if (step.kind === "access") isDecided = this.#access(step);
      else if (step.kind === "assign") this.#assign(step);
      else if (step.kind === "call") this.#enterCall(step);
      else if (step.kind === "measure") this.#measure(step);
      else this.#carve(step);
    }
    return isDecided;
  }

  after(at: number): void {
    for (const step of this.#steps.get(at) ?? []) {
      if (step.kind !== "call" || !step.call.spans.some(({ extent }) => extent === "after"))
        continue;
      this.#writer.copyUpTo(at + 1);
      this.#spans(step, true);
    }
  }

  #access({ at, origin: { from } }: Kind<"access">): boolean {
    const writer = this.#writer;
    const { out, body } = writer;
    const { operands, size } = accessOf(body.codes[at]!)!;
    const memoryOffset = body.values[at]!;
    const address = writer.setOperandsAside(operands);
    out.sum(address, memoryOffset + size - 1);
    this.#start(from).op(Op.i32Sub);
    this.#last(from).op(Op.i32GtU);
    writer.ifRare().sum(address, memoryOffset);
    this.#pushBoundsAndPlace(from, at);
    writer.call("outOfBounds").op(Op.end);
    writer.putOperandsBack(operands);
    return !(from instanceof Holder);
  }

  #assign({ holder, origin }: Kind<"assign">): void {
    const writer = this.#writer;
    const { out } = writer;
    const from = origin?.from;
    if (!from) {
      const value = writer.scratch(i32);
      out.op(Op.localTee, value);
      this.#lookUp(value);
    } else if (from instanceof Holder) out.op(Op.localGet, this.#local(from));
    else {
      this.#start(from).op(Op.i64ExtendI32U);
      this.#last(from).op(Op.i64ExtendI32U).i64(HALF).op(Op.i64Shl).op(Op.i64Xor);
    }
    out.op(Op.localSet, this.#local(holder));
  }

  #lookUp(pointer: number): void {
    const writer = this.#writer;
    writer.out.op(Op.localGet, pointer);
    writer.get("boundsEnd").op(Op.i32LtU).if(i64).op(Op.localGet, pointer);
    writer.call("boundsOf").op(Op.else).i64(-1).i64(HALF).op(Op.i64Shl).op(Op.end);
  }

  #enterCall(step: Kind<"call">): void {
    const writer = this.#writer;
    const locals = Array.from({ length: step.call.argumentCount }, (_, nth) => writer.extra(nth));
    for (const local of locals.toReversed()) writer.out.op(Op.localSet, local);
    this.#spans(step, false);
    for (const local of locals) writer.out.op(Op.localGet, local);
  }

  /** The runtime is called for a span that may leave its bounds, and it decides. */
  #spans({ at, call, origins }: Kind<"call">, isAfter: boolean): void {
    const writer = this.#writer;
    const { out } = writer;
    const argument = (nth: number | undefined, otherwise: number): unknown =>
      nth === undefined ? out.i32(otherwise) : out.op(Op.localGet, writer.extra(nth));
    call.spans.forEach((span, nth) => {
      const { pointer, extent, limit, source } = span;
      if ((extent === "after") !== isAfter) return;
      const from = origins[nth]?.from ?? this.#passing;
      if (from === this.#passing) {
        this.#lookUp(writer.extra(pointer));
        out.op(Op.localSet, this.#local(from));
      }
      const offset = writer.scratch(i32);
      const testStart = (): Writer => {
        argument(pointer, 0);
        this.#start(from).op(Op.i32Sub).op(Op.localTee, offset);
        return this.#last(from).op(Op.i32GtU);
      };
      const strings = stringsOf(call, span)?.map((each) => writer.extra(each));
      if (extent === "count") {
        testStart();
        argument(limit, 0);
        out.i32(call.unit).op(Op.i32Mul).op(Op.localGet, offset).op(Op.i32Add).i32(1).op(Op.i32Sub);
        this.#last(from).op(Op.i32GtU).op(Op.i32Or);
        writer.ifRare();
      } else if (strings) {
        this.#last(from).i32(-1).op(Op.i32Ne).if(i32);
        testStart().if(i32).i32(1).op(Op.else);
        this.#last(from).op(Op.localGet, offset).op(Op.i32Sub).op(Op.localSet, offset);
        testStrings(writer, strings, offset);
        out.op(Op.end).op(Op.else).i32(0).op(Op.end);
        writer.ifRare();
      } else this.#last(from).i32(-1).op(Op.i32Ne).if();
      argument(pointer, 0);
      this.#pushBoundsAndPlace(from, at);
      out.i32(nth);
      argument(limit, -1);
      argument(source, 0);
      writer.call("librarySpan").op(Op.end);
    });
  }

  /** The size waits in the local that its block's bounds will go to. */
  #measure({ holder }: Kind<"measure">): void {
    const writer = this.#writer;
    const value = writer.scratch(i32);
    writer.out.op(Op.localTee, value).sum(value, 1 - FRAME_ALIGNMENT);
    writer.out.op(Op.i64ExtendI32U).op(Op.localSet, this.#local(holder));
  }

  #carve({ holder, isMeasured }: Kind<"carve">): void {
    const writer = this.#writer;
    const value = writer.scratch(i32);
    const out = writer.out.op(Op.localTee, value).op(Op.localGet, value);
    if (isMeasured) this.#start(holder);
    else out.i32(0);
    writer.call("carve").op(Op.localSet, this.#local(holder));
  }

  #pushBoundsAndPlace(from: From, at: number): void {
    this.#start(from);
    this.#last(from).i32(this.#writer.body.offsets[at]!);
  }

  #start(from: From): Writer {
    const { out } = this.#writer;
    if (from instanceof Holder) return out.op(Op.localGet, this.#local(from)).op(Op.i32WrapI64);
    return from.kind === "frame" ? out.sum(this.frameLocal, from.start) : out.i32(from.start);
  }

  #last(from: From): Writer {
    const { out } = this.#writer;
    if (!(from instanceof Holder)) return out.i32(from.end - from.start - 1);
    return out.op(Op.localGet, this.#local(from)).i64(HALF).op(Op.i64ShrU).op(Op.i32WrapI64);
  }

  #local(holder: Holder): number {
    return this.#writer.extra(this.#holders.get(holder)!);
  }
}
