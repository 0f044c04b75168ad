// A stack trace costs a thousand times what a malloc does, so the code keeps a hash of its calls,
// and the runtime takes one trace for each hash. Before a call that may lead to a hook:
//
//   context = (the caller's context << SHIFT) ^ a random number for this call
//
// The shift makes old calls drop out, which bounds the hashes of a recursive program. The callee
// takes the context and leaves 0, so a function that finds 0 was called by the host.

import { ValueType } from "../../binary/imports.js";
import { Op, isDirectCall, isTailCall } from "../decode/opcodes.js";
import type { FunctionWriter } from "./function-writer.js";

const SHIFT = 3;
/** How many calls a hash tells apart. The oldest of them still has 13 bits in it. */
export const CONTEXT_DEPTH = 18;

/** The added locals that are not scratch. They come after the scratch ones of their type. */
export const contextLocal = (writer: FunctionWriter): number => writer.local(ValueType.i64, 2);
const entryLocal = (writer: FunctionWriter): number => writer.local(ValueType.i32, 3);

export function writePrologue(writer: FunctionWriter): void {
  const { plan, body, out } = writer;
  if (!plan.hooked.functions.has(body.index)) return;
  const context = contextLocal(writer);
  writer.get("context").op(Op.localSet, context).i64(0);
  writer.set("context");
  if (!plan.entries.has(body.index)) return;
  out.op(Op.localGet, context).op(Op.i64Eqz).if().i64(1).op(Op.localSet, context);
  writer.get("entryCount").i32(1).op(Op.i32Add);
  writer.set("entryCount");
  writer.get("entryCount");
  writer.set("entry").op(Op.end);
}

/** Pushes the two arguments with which a hook finds its site. */
export function pushContext(writer: FunctionWriter): void {
  writer.out.op(Op.localGet, contextLocal(writer)).op(Op.f64ConvertI64S);
  writer.get("entry");
}

export function writeCall(writer: FunctionWriter, index: number): void {
  const { plan, body } = writer;
  const { code, funcIndex, typeIndex } = body.instructions[index]!;
  const isDirect = isDirectCall(code);
  const { functions, types } = plan.hooked;
  const isHooked = isDirect ? functions.has(funcIndex!) : types.has(typeIndex!);
  const returns = !isTailCall(code);
  // The host may call in again before this returns, and then this call's entry must be put back.
  const mayLeave =
    returns &&
    functions.size > 0 &&
    (!isDirect || funcIndex! < plan.outline.importedFunctions.length);
  const out = writer.reach(index);

  if (isHooked) {
    out.op(Op.localGet, contextLocal(writer));
    // A function that calls itself counts once, however deep it goes.
    if (funcIndex !== body.index) {
      out.i64(SHIFT).op(Op.i64Shl);
      pushRandom(writer, body.offsets[index]!);
      out.op(Op.i64Xor);
    }
    writer.set("context");
  }
  const isMember = (which: number | undefined): boolean =>
    plan.members.some((member) => member.index === which);
  if (isHooked && isDirect && isMember(funcIndex) && !isMember(body.index)) {
    out.i32(body.offsets[index]!);
    writer.set("caller");
  }
  if (mayLeave) writer.get("entry").op(Op.localSet, entryLocal(writer));
  if (isDirect) writer.renumber(index);
  if (!mayLeave) return;
  writer.reach(index + 1).op(Op.localGet, entryLocal(writer));
  writer.set("entry");
  if (!isHooked) return;
  out.i64(0);
  writer.set("context");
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
