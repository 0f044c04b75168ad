// A library may pass values to its host through a static buffer. The last value stays there, and if
// it is a pointer it would hide a leak, though the library never looks at it again.

import { ValueType } from "../../binary/imports.js";
import { CONSTANT, Flow, globalBase, type Value } from "../decode/flow.js";
import { Op } from "../decode/opcodes.js";
import { ExportKind, type Constant } from "../decode/outline.js";
import type { Program } from "../decode/program.js";
import { targetAt, type Accessors } from "../decode/targets.js";
import { NULL_PAGE } from "./stack.js";

/** A function that tells the host where a buffer is does little else. */
const LONGEST = 64;

/**
 * The words whose address an export gives to the host, having put a small number there. A variable
 * that keeps a block holds only pointers and null.
 */
export function findMailboxes(program: Program, accessors: Accessors): Constant[] {
  const { outline } = program;
  const exported = new Set(
    outline.exports.flatMap(({ kind, index }) => (kind === ExportKind.function ? index : [])),
  );
  return program
    .bodiesWhere(
      ({ length, stores, calls }, index) =>
        exported.has(index) && length <= LONGEST && (stores || calls.size > 0),
    )
    .filter(({ index }) => outline.signatureOf(index).results[0] === ValueType.i32)
    .flatMap((body) => {
      const flow = new Flow(outline, body);
      const numbered: Value[] = [];
      for (let at = 0; at < body.length - 1; flow.step(at++)) {
        const target = targetAt(body, at, flow, accessors);
        const isSmall = body.values[at - 1]! > 0 && body.values[at - 1]! < NULL_PAGE;
        if (
          target?.access.writes &&
          isSmall &&
          (body.is(at - 1, Op.i32Const) || body.is(at - 1, Op.i64Const))
        )
          numbered.push(target);
      }
      const { base, offset } = flow.peek(0);
      if (base > CONSTANT || !numbered.some((each) => each.base === base && each.offset === offset))
        return [];
      return [{ value: offset, global: base === CONSTANT ? undefined : globalBase(base) }];
    });
}
