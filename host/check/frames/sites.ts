// Where a function makes a stack frame, and which addresses in it are taken. An optimiser that
// inlines after linking leaves several frames in one function.

import { accessOf } from "../decode/accesses.js";
import type { Body } from "../decode/body.js";
import { CONSTANT, Flow, globalBase, type Value } from "../decode/flow.js";
import { Op, isDirectCall, isIndirectCall } from "../decode/opcodes.js";
import type { Outline } from "../decode/outline.js";

export const FRAME_ALIGNMENT = 16;

/** A read of the stack pointer from which a constant is taken. */
export interface FrameSite {
  readonly at: number;
  readonly size: number;
  /** The locals that are given the frame's base. */
  readonly locals: number[];
}

/** An address from which a constant is taken, as in `array - 1` for counting from 1. */
export type BackStep = readonly [to: number, from: number];

export interface FrameUse {
  /** Each read of the stack pointer. */
  readonly reads: readonly number[];
  readonly sites: readonly FrameSite[];
  /** The addresses that are used other than to load or store, from the pointer as it was read. */
  readonly taken: ReadonlySet<number>;
  readonly backSteps: readonly BackStep[];
  /** False if a frame is used in a way that `taken` does not show. */
  readonly isFollowed: boolean;
  /** Whether it may use the stack below a frame's base, for an `alloca` or for alignment. */
  readonly mayExtend: boolean;
}

export function frameUseOf(outline: Outline, body: Body, pointer: number): FrameUse {
  const flow = new Flow(outline, body);
  const stack = globalBase(pointer);
  const reads = new Map<Value, number>();
  const sites = new Map<Value, FrameSite>();
  const backSteps: BackStep[] = [];
  const use = { taken: new Set<number>(), backSteps, isFollowed: true, mayExtend: false };
  let lowest = 0;
  // Other languages pass arguments above the stack pointer, so their frames cannot be moved.
  let reachesCaller = false;

  for (let at = 0; at < body.length; at++) {
    const code = body.codes[at]!;
    const count = flow.operandCount(at);
    let read: number | undefined;
    let addedTo: Value | undefined;
    for (let depth = Math.min(count ?? Infinity, flow.height) - 1; depth >= 0; depth--) {
      const value = flow.peek(depth);
      if (value.base !== stack) continue;
      const site = sites.get(value);
      if (count === undefined) use.isFollowed = false;
      else if (accessOf(code) && depth === count - 1) {
        reachesCaller ||= value.offset + body.values[at]! >= 0;
        continue;
      } else if (body.is(at, Op.globalSet, pointer)) continue;
      else if (code === Op.localSet || code === Op.localTee) {
        site?.locals.push(body.values[at]!);
        if (!flow.isReassigned(body.values[at]!)) continue;
        use.mayExtend ||= site !== undefined;
        if (site?.locals.length === 1) continue;
      } else if (addsConstant(flow, code, depth)) {
        read = reads.get(value);
        if (site || read !== undefined) continue;
        addedTo = value;
      } else if (site && (code === Op.i32And || (code === Op.i32Sub && depth === 1))) {
        use.mayExtend = true;
        // Only a function that moves the stack pointer keeps a second copy of its base.
        if (code === Op.i32Sub && site.locals.length > 1 && flow.isReassigned(site.locals[0]!))
          continue;
      }
      use.taken.add(value.offset);
    }

    flow.step(at);
    if (body.is(at, Op.globalGet, pointer)) reads.set(flow.peek(0), at);
    if (code !== Op.i32Add && code !== Op.i32Sub) continue;
    const result = flow.peek(0);
    if (result.base !== stack) continue;
    if (addedTo && result.offset < addedTo.offset) backSteps.push([result.offset, addedTo.offset]);
    if (read !== undefined && result.offset < 0) {
      sites.set(result, { at: read, size: -result.offset, locals: [] });
      lowest = result.offset;
    } else use.mayExtend ||= result.offset < lowest;
  }

  const all = reachesCaller ? [] : [...sites.values()];
  const isAlone = reads.size === 1 && all.length === 1;
  // With one of several, its read must serve nothing else, since a red zone will be taken from it.
  const isPlain = ({ at }: FrameSite): boolean =>
    body.is(at + 1, Op.i32Const) && [Op.i32Sub, Op.i32Add].some((each) => body.is(at + 2, each));
  return {
    ...use,
    reads: [...reads.values()],
    sites: all.filter(
      (site) =>
        site.size % FRAME_ALIGNMENT === 0 && site.locals.length > 0 && (isAlone || isPlain(site)),
    ),
  };
}

function addsConstant(flow: Flow, code: number, depth: number): boolean {
  if (code !== Op.i32Add && (code !== Op.i32Sub || depth === 0)) return false;
  return flow.peek(1 - depth).base === CONSTANT;
}

/**
 * Whether an access of the function that has just made a frame may still be meant for the frame of
 * a call that was inlined before it. An optimiser can put off a load until the next store or call.
 */
export function mayBePutOff(body: Body, at: number, pointer: number): boolean {
  for (let earlier = at - 1; earlier >= 0; earlier--) {
    const code = body.codes[earlier]!;
    if (accessOf(code)?.writes || isDirectCall(code) || isIndirectCall(code)) return false;
    if (body.is(earlier, Op.globalGet, pointer)) return body.find(Op.globalGet, pointer).length > 1;
  }
  return false;
}
