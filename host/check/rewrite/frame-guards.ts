// Puts red zones round a frame. The function is given a lower stack pointer than the true one, and
// whatever it sets the pointer to is turned back.
//
//   global.get sp   ─►   enter(sp, its layout)          global.set sp   ─►   sp = move(value)

import { ValueType } from "../../binary/imports.js";
import { Op } from "../decode/opcodes.js";
import { ZONE_ABOVE, ZONE_BELOW, type FrameLayout } from "../frames/layout.js";
import type { FunctionFrames } from "../frames/plan.js";
import { FRAME_ALIGNMENT } from "../frames/sites.js";
import type { FunctionWriter } from "./function-writer.js";

const { i32 } = ValueType;

export class FrameGuards {
  readonly #layouts: FrameLayout[];
  /** Whether the function leaves the stack pointer alone, and so has no epilogue. */
  readonly #isLeaf: boolean;

  constructor(
    private readonly writer: FunctionWriter,
    private readonly reads: FunctionFrames["reads"],
    private readonly pointer: number,
  ) {
    this.#layouts = [...reads.values()].filter((layout) => layout !== undefined);
    this.#isLeaf = !writer.plan.program.survey[writer.body.index]!.globalsSet.has(pointer);
  }

  before(at: number): void {
    const { body } = this.writer;
    if (this.reads.has(at)) this.#read(at, this.reads.get(at));
    if (this.#layouts.length === 0) return;
    if (body.is(at, Op.globalSet, this.pointer)) this.#set(at);
    else if (this.#isLeaf && (body.is(at, Op.return) || at === body.length - 1)) this.#leave(at);
  }

  #read(at: number, layout: FrameLayout | undefined): void {
    const { writer } = this;
    const out = writer.copyUpTo(at + 1);
    if (!layout) return void writer.call("sync");
    writer.get("frameTable").i32(writer.plan.frames!.table.offsetOf(layout)).op(Op.i32Add);
    writer.call("enter");
    if (writer.plan.shadowRoute !== "copy") return;
    const top = writer.scratch(i32);
    out.op(Op.localTee, top).op(Op.localGet, top).op(Op.globalGet, this.pointer).op(Op.i32LtU);
    this.#paintCopy(layout, top, true);
  }

  #set(at: number): void {
    const { writer } = this;
    const out = writer.copyUpTo(at);
    const layout = writer.plan.shadowRoute === "copy" ? this.#layoutLeftAt(at) : undefined;
    if (!layout) return void writer.call("move");
    const [top, moved] = [writer.scratch(i32), writer.scratch(i32, 2)];
    out.op(Op.localTee, top);
    writer.call("move").op(Op.localTee, moved);
    out.op(Op.localGet, moved).op(Op.localGet, top).op(Op.i32GtU);
    this.#paintCopy(layout, top, false);
  }

  /** A frame that is not dropped here goes at the next `sync`, but would linger in the copy. */
  #leave(at: number): void {
    const { writer } = this;
    const out = writer.copyUpTo(at).op(Op.globalGet, this.pointer);
    const [layout, other] = this.#layouts;
    if (writer.plan.shadowRoute !== "copy" || other) return void writer.call("sync").op(Op.drop);
    const top = writer.scratch(i32);
    writer.call("sync").i32(ZONE_ABOVE).op(Op.i32Sub).op(Op.localTee, top);
    out
      .i32(FRAME_ALIGNMENT - 1)
      .op(Op.i32And)
      .op(Op.i32Eqz);
    this.#paintCopy(layout!, top, false);
  }

  /** The frame whose epilogue this may be. */
  #layoutLeftAt(at: number): FrameLayout | undefined {
    const { body, plan } = this.writer;
    if (!plan.program.survey[body.index]!.isOptimised) return this.#layouts[0];
    if (!body.is(at - 2, Op.i32Const)) return undefined;
    return this.#layouts.find(({ size }) => size === Math.abs(body.values[at - 2]!));
  }

  /** Does to the shadow's copy what was done to the shadow, if the operand is not 0. */
  #paintCopy({ size, poison }: FrameLayout, top: number, isEntered: boolean): void {
    const { writer } = this;
    const bits = writer.scratch(i32, 1);
    const out = writer.out
      .if()
      .op(Op.localGet, top)
      .i32(size + ZONE_BELOW)
      .op(Op.i32Sub);
    // Wrapped round, an address below 0 is not covered either.
    out.op(Op.localTee, bits);
    writer.get("copyCovers").op(Op.i32LtU).sum(top, ZONE_ABOVE);
    writer.get("copyCovers").op(Op.i32LtU).op(Op.i32And).if();
    out.op(Op.localGet, bits).i32(3).op(Op.i32ShrU);
    writer.get("copyAddress").op(Op.i32Add).op(Op.localSet, bits);
    for (const [offset, mask] of poison) {
      out.op(Op.localGet, bits).i32(isEntered ? mask : 0);
      out.op(Op.i32Store16, 0).uleb((offset + ZONE_BELOW) >> 3);
    }
    out.op(Op.end).op(Op.end);
  }
}
