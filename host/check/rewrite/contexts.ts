// A stack trace costs a thousand times what a malloc does, so the code keeps a hash of its calls,
// and the runtime takes one trace for each hash. Before a call that may lead to a hook:
//
//   context = (the caller's context << SHIFT) ^ a random number for this call
//
// The shift makes old calls drop out, which bounds the hashes of a recursive program. The callee
// takes the context and leaves 0, so a function that finds 0 was called by the host.

import { Op, isDirectCall, isTailCall } from "../decode/opcodes.js";
import type { FunctionWriter } from "./function-writer.js";

const SHIFT = 3;
/** How many calls a hash tells apart. The oldest of them still has 13 bits in it. */
export const CONTEXT_DEPTH = 18;

/** @param isOriginal It is called by the runtime, for its wrapper, and never by the host. */
export function writePrologue(writer: FunctionWriter, isOriginal = false): void {
  const { plan, body, out } = writer;
  if (!plan.hooked.functions.has(body.index)) return;
  const context = writer.local("context");
  writer.get("context").op(Op.localSet, context).i64(0);
  writer.set("context");
  if (isOriginal || !plan.program.graph.entries.has(body.index)) return;
  out.op(Op.localGet, context).op(Op.i64Eqz).if();
  out.i64(body.index + 1).op(Op.localSet, context);
  writer.get("entryCount").i32(1).op(Op.i32Add);
  writer.set("entryCount");
  writer.get("entryCount");
  writer.set("entry").op(Op.end);
}

/**
 * Pushes the two arguments with which a hook finds its site.
 * @param offset Where the hook is, if it is in the middle of a function.
 */
export function pushContext(writer: FunctionWriter, offset?: number): void {
  writer.out.op(Op.localGet, writer.local("context"));
  if (offset !== undefined) mixIn(writer, offset);
  writer.out.op(Op.f64ConvertI64S);
  writer.get("entry");
}

export function writeCall(writer: FunctionWriter, at: number): void {
  const { plan, body } = writer;
  const code = body.codes[at]!;
  const callee = body.values[at]!;
  const isDirect = isDirectCall(code);
  const { functions, types } = plan.hooked;
  const isHooked = (isDirect ? functions : types).has(callee);
  // The host may call in again before this returns, and then this call's entry must be put back.
  const mayLeave =
    !isTailCall(code) && functions.size > 0 && (!isDirect || !plan.program.isDefined(callee));
  const out = writer.copyUpTo(at);

  if (isHooked) {
    out.op(Op.localGet, writer.local("context"));
    // A function that calls itself counts once, however deep it goes.
    if (!isDirect || callee !== body.index) mixIn(writer, body.offsets[at]!);
    writer.set("context");
  }
  if (isDirect && plan.hidden.has(callee) && !plan.hidden.has(body.index)) {
    out.i32(body.offsets[at]!);
    writer.set("caller");
  }
  if (mayLeave) writer.get("entry").op(Op.localSet, writer.local("entry"));
  if (isDirect) writer.renumber(at);
  if (!mayLeave) return;
  writer.copyUpTo(at + 1).op(Op.localGet, writer.local("entry"));
  writer.set("entry");
  if (!isHooked) return;
  out.i64(0);
  writer.set("context");
}

function mixIn(writer: FunctionWriter, offset: number): void {
  writer.out.i64(SHIFT).op(Op.i64Shl);
  pushRandom(writer, offset);
  writer.out.op(Op.i64Xor);
}

/** An `i64.const` of 63 well-mixed bits, as nine groups of seven. */
function pushRandom({ out }: FunctionWriter, seed: number): void {
  out.op(Op.i64Const);
  for (let group = 0; group < 9; group++) {
    let bits = Math.imul(seed * 9 + group, 0x9e3779b1);
    bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    out.byte((bits >>> 25) | (group < 8 ? 0x80 : 0));
  }
}
