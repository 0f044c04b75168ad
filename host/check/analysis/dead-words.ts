// Static words that keep no block alive, whatever they hold.

import { ValueType } from "../../binary/imports.js";
import type { Body } from "../decode/body.js";
import { CONSTANT, Flow, globalBase, type Value } from "../decode/flow.js";
import { Op } from "../decode/opcodes.js";
import { ExportKind, type Constant } from "../decode/outline.js";
import { targetAt, type Target } from "../decode/targets.js";
import type { Plan } from "./plan.js";
import { NULL_PAGE } from "./stack.js";

/** A function that tells the host where a buffer is does little else. */
const LONGEST_ANNOUNCER = 64;

export interface DeadWord extends Constant {
  readonly size: number;
}

/** Finding them decodes many functions, and each report of each instance asks for them. */
const deadWords = new WeakMap<Plan, readonly DeadWord[]>();

export function findDeadWords(plan: Plan): readonly DeadWord[] {
  if (!deadWords.has(plan)) deadWords.set(plan, [...allocatorState(plan), ...mailboxes(plan)]);
  return deadWords.get(plan)!;
}

/** Its sizes and bit maps often look like pointers. */
function allocatorState(plan: Plan): DeadWord[] {
  return (plan.allocator?.spans ?? []).flatMap(({ index, start, end }) =>
    fixedStoresIn(plan, plan.program.body(index))
      .stores.filter(({ at }) => at >= start && at <= end)
      .map(({ target }) => wordAt(target)),
  );
}

/**
 * A library may pass values to its host through a static buffer, where the last one stays. It shows
 * by an export that puts a small number in it and returns its address. A variable that keeps a block
 * holds only pointers and null.
 */
function mailboxes(plan: Plan): DeadWord[] {
  const { program, outline } = plan;
  const exported = new Set(
    outline.exports.flatMap(({ kind, index }) => (kind === ExportKind.function ? index : [])),
  );
  return program
    .bodiesWhere(({ length }, index) => exported.has(index) && length <= LONGEST_ANNOUNCER)
    .filter(({ index }) => outline.signatureOf(index).results[0] === ValueType.i32)
    .flatMap((body) => {
      const { stores, result } = fixedStoresIn(plan, body);
      const isSmallNumber = (at: number): boolean =>
        (body.is(at, Op.i32Const) || body.is(at, Op.i64Const)) &&
        body.values[at]! > 0 &&
        body.values[at]! < NULL_PAGE;
      return stores
        .filter(
          ({ at, target }) =>
            isSmallNumber(at - 1) && target.base === result.base && target.offset === result.offset,
        )
        .map(({ target }) => wordAt(target));
    });
}

/** With what the function leaves on the stack at its end. */
function fixedStoresIn(
  { outline, accessors, stack }: Plan,
  body: Body,
): { stores: { at: number; target: Target }[]; result: Value } {
  const flow = new Flow(outline, body);
  const stores: { at: number; target: Target }[] = [];
  const end = body.length - (body.is(body.length - 2, Op.return) ? 2 : 1);
  for (let at = 0; at < end; flow.step(at++)) {
    const target = targetAt(body, at, flow, accessors);
    if (!target?.access.writes || target.base > CONSTANT) continue;
    if (target.base === CONSTANT || globalBase(target.base) !== stack?.pointer)
      stores.push({ at, target });
  }
  return { stores, result: flow.peek(0) };
}

function wordAt({ base, offset, access }: Target): DeadWord {
  return {
    value: offset,
    global: base === CONSTANT ? undefined : globalBase(base),
    size: access.size,
  };
}
