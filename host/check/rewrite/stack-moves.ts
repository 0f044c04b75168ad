// Watches each place that sets the stack pointer.

import { ValueType } from "../../binary/imports.js";
import type { StackPlan } from "../analysis/stack.js";
import { globalBase, type Value } from "../decode/flow.js";
import { Op } from "../decode/opcodes.js";
import { pushContext } from "./contexts.js";
import type { FunctionWriter } from "./function-writer.js";

export function watchStackMove(
  writer: FunctionWriter,
  stack: StackPlan,
  at: number,
  to: Value,
): void {
  const { body } = writer;
  const isEpilogue = to.base === globalBase(stack.pointer) && to.offset >= 0;
  if (isEpilogue) return;
  const value = writer.scratch(ValueType.i32);
  const out = writer.copyUpTo(at).op(Op.localTee, value);
  if (stack.restorers.has(body.index)) {
    out.op(Op.localGet, value);
    writer.get("stackOpener");
    writer.call("stackRestored");
    writer.set("stackOpener");
    writer.call("stackResting");
    writer.set("stackRest");
    return;
  }

  // Signed, so that a stack that starts at 0 is seen to run past it.
  out.op(Op.localGet, value);
  writer.get("stackMark").op(Op.i32LtS);
  writer.ifRare().op(Op.localGet, value).op(Op.globalGet, stack.pointer);
  writer.call("stackLowered");
  writer.set("stackMark").op(Op.end);

  if (stack.reservers.has(body.index)) {
    out.op(Op.localGet, value).op(Op.globalGet, stack.pointer);
    writer.get("stackOpener");
    pushContext(writer);
    writer.call("stackReserved").op(Op.localGet, value);
    writer.set("stackRest");
  } else {
    out.op(Op.globalGet, stack.pointer);
    writer.get("stackRest").op(Op.i32Eq).if().i32(body.offsets[at]!);
    writer.set("stackOpener").op(Op.end);
  }
}
