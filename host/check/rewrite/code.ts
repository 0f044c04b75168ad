// The code section: every function with its probes and taps, a wrapper in place of each function
// that is hooked, and then those functions themselves.

import { ValueType } from "../../binary/imports.js";
import type { Tap } from "../allocators/allocator.js";
import type { Plan } from "../analysis/plan.js";
import { bodiesOf, type Body } from "../decode/body.js";
import { Flow } from "../decode/flow.js";
import { Op, isDirectCall, isIndirectCall } from "../decode/opcodes.js";
import type { Variables } from "../frames/plan.js";
import { followPointers } from "../frames/pointers.js";
import { Bounds } from "./bounds.js";
import { pushContext, writeCall, writePrologue } from "./contexts.js";
import { FrameGuards } from "./frame-guards.js";
import { FunctionWriter, type Target } from "./function-writer.js";
import { Probes } from "./probes.js";
import { watchStackMove } from "./stack-moves.js";

const HOOK_ARGUMENTS = 4;
/** In a tap's slot: no size was kept. */
export const UNKNOWN_SIZE = -1;

export function writeCode(target: Target): void {
  const { plan, out, indices, hints } = target;
  const { outline, wrappers, hooks, program } = plan;
  const writeFunction = (index: number, write: () => void): void =>
    void out.sized(() => {
      hints.startFunction(out.length);
      write();
      hints.endFunction(index);
    });
  out.uleb(outline.typeIndices.length - outline.importedFunctions.length + wrappers.length + 1);
  for (const body of bodiesOf(outline)) {
    const wrapper = wrappers.find(({ index }) => index === body.index);
    writeFunction(indices.function(body.index), () =>
      wrapper ? writeWrapper(target, body, hooks.indexOf(wrapper)) : writeBody(target, body),
    );
  }
  wrappers.forEach(({ index }, nth) =>
    writeFunction(indices.original(nth), () => writeBody(target, program.body(index), true)),
  );
  out.sized(() => out.uleb(0).op(Op.unreachable).op(Op.end));
}

function writeWrapper(target: Target, body: Body, hook: number): void {
  const writer = new FunctionWriter(target, body);
  const { out, plan } = target;
  writePrologue(writer);
  out.i32(hook);
  for (let index = 0; index < HOOK_ARGUMENTS; index++) {
    if (index < body.paramCount) out.op(Op.localGet, index);
    else out.i32(0);
  }
  // The original goes on from this context, since it may reach another hook.
  out.op(Op.localGet, writer.local("context"));
  writer.set("context");
  pushContext(writer);
  writer.call("hook").i64(0);
  writer.set("context");
  if (plan.outline.signatureOf(body.index).results.length === 0) out.op(Op.drop);
  writer.abandon();
}

function writeBody(target: Target, body: Body, isOriginal = false): void {
  const { plan } = target;
  const { stack, allocator } = plan;
  const frames = plan.frames?.functions.get(body.index);
  const bounds = frames?.variables && boundsFor(plan, body, frames.variables);
  const writer = new FunctionWriter(target, body, bounds?.locals);
  const guards = frames && new FrameGuards(writer, frames.reads, stack!.pointer);
  const flow = plan.checksAccesses ? new Flow(plan.outline, body) : undefined;
  const probes = flow && !plan.unchecked.has(body.index) && new Probes(writer, flow);
  const taps = allocator?.taps?.filter(({ index }) => index === body.index) ?? [];

  writePrologue(writer, isOriginal);
  for (let at = 0; at < body.length; at++) {
    const code = body.codes[at]!;
    if (taps.length > 0) for (const tap of taps) if (tap.at === at) writeTap(writer, tap, taps);
    const isDecided = bounds?.before(writer, at);
    if (probes && !isDecided) probes.before(at);
    guards?.before(at);
    if (isDirectCall(code) || isIndirectCall(code)) writeCall(writer, at);
    else if (code === Op.refFunc) writer.renumber(at);
    else if (flow && stack && body.is(at, Op.globalSet, stack.pointer))
      watchStackMove(writer, stack, at, flow.peek(0));
    bounds?.after(at);
    flow?.step(at);
  }
  writer.copyUpTo(body.length);
}

function boundsFor(plan: Plan, body: Body, variables: Variables): Bounds | undefined {
  const { program, stack, frames, unchecked } = plan;
  if (unchecked.has(body.index)) return undefined;
  const steps = followPointers(program, body, stack!.pointer, variables, frames!.statics);
  return new Bounds(steps, variables.frameLocal);
}

/** A tap's hook gets `(address, size, top of the stack)`. */
function writeTap(writer: FunctionWriter, tap: Tap, others: readonly Tap[]): void {
  const out = writer.copyUpTo(tap.at);
  if (tap.kind === "keep") {
    const { from } = tap;
    if (from === "stack") return void out.op(Op.localTee, writer.local(tap.slot));
    if ("local" in from) out.op(Op.localGet, from.local);
    else out.op(Op.globalGet, from.global);
    return void out.op(Op.localSet, writer.local(tap.slot));
  }
  const top = writer.scratch(ValueType.i32);
  if (tap.kind === "filter") out.op(Op.localSet, top);
  out.i32(writer.body.offsets[tap.at]!);
  writer.set("caller");
  out.i32(writer.plan.hooks.indexOf(tap.member)).op(Op.localGet, writer.local("address"));
  if (hasSize(tap, others)) out.op(Op.localGet, writer.local("size"));
  else out.i32(UNKNOWN_SIZE);
  out.op(Op.localGet, top).i32(0);
  pushContext(writer, writer.body.offsets[tap.at]);
  writer.call("hook");
  if (tap.kind === "tell") out.op(Op.drop);
}

/** A hook's own taps come just before it in the list. */
function hasSize(tap: Tap, all: readonly Tap[]): boolean {
  const kept = all.slice(0, all.indexOf(tap));
  const own = kept.slice(kept.findLastIndex(({ kind }) => kind !== "keep") + 1);
  return own.some((each) => each.kind === "keep" && each.slot === "size");
}
