// The code section: every function with its probes, a hook in place of each of the allocator's
// functions, and then those functions themselves.

import { ValueType } from "../../binary/imports.js";
import { ROLES } from "../analysis/roles.js";
import { bodiesOf, type Body } from "../decode/bodies.js";
import { Flow } from "../decode/flow.js";
import { Op, isDirectCall, isIndirectCall } from "../decode/opcodes.js";
import { pushContext, writeCall, writePrologue } from "./contexts.js";
import { FunctionWriter, type Target } from "./function-writer.js";
import { Probes } from "./probes.js";
import { watchStackMove } from "./stack-moves.js";

const { i32, i64, f32, f64, v128 } = ValueType;
/** Room for the operands of any access, and for a context and an entry. */
const ADDED_LOCALS = [i32, i32, i32, i32, i64, i64, i64, f32, f64];
const HOOK_ARGUMENTS = 4;
const FIRST_VECTOR_OPCODE = 0xfd000;

export function writeCode(target: Target): void {
  const { plan, out, origins } = target;
  const { outline, members } = plan;
  const originals: Body[] = [];
  out.uleb(outline.typeIndices.length - outline.importedFunctions.length + members.length);
  for (const body of bodiesOf(outline)) {
    origins.addFunction(body.start);
    const member = members.findIndex(({ index }) => index === body.index);
    if (member >= 0) originals[member] = body;
    out.sized(() => (member >= 0 ? writeHook(target, body, member) : writeBody(target, body)));
  }
  for (const body of originals) out.sized(() => writeBody(target, body, true));
}

function writeHook(target: Target, body: Body, member: number): void {
  const writer = new FunctionWriter(target, body, ADDED_LOCALS);
  const { out, origins, plan } = target;
  writePrologue(writer);
  out.i32(member);
  for (let index = 0; index < HOOK_ARGUMENTS; index++) {
    if (index < body.paramCount) out.op(Op.localGet, index);
    else out.i32(0);
  }
  pushContext(writer);
  writer.call("allocator");
  if (ROLES[plan.members[member]!.role].results === 0) out.op(Op.drop);
  out.op(Op.end);
  origins.align(out.length, body.offsets[0]!);
}

function writeBody(target: Target, body: Body, isOriginal = false): void {
  const { plan } = target;
  const { stack } = plan;
  const usesVectors = body.instructions.some(({ code }) => Number(code) >= FIRST_VECTOR_OPCODE);
  const writer = new FunctionWriter(
    target,
    body,
    usesVectors ? [...ADDED_LOCALS, v128] : ADDED_LOCALS,
  );
  const flow = plan.checksAccesses ? new Flow(plan.outline, body) : undefined;
  const probes = flow && !plan.exemptions.unchecked.has(body.index) && new Probes(writer, flow);

  // The runtime calls an original, which is no call from the host.
  if (!isOriginal) writePrologue(writer);
  for (const [index, instruction] of body.instructions.entries()) {
    const code: number = instruction.code;
    if (probes) probes.before(index);
    if (isDirectCall(code) || isIndirectCall(code)) writeCall(writer, index);
    else if (code === Op.refFunc) writer.renumber(index);
    else if (code === Op.globalSet && flow && stack && instruction.globalIndex === stack.pointer)
      watchStackMove(writer, stack, index, flow.peek(0));
    flow?.step(instruction);
  }
  writer.reach(body.instructions.length);
}
