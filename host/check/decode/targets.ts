// What an instruction accesses, whether it is a load or store or a call that stands for one.

import { accessOf, type Access } from "./accesses.js";
import type { Body } from "./body.js";
import { CONSTANT, type Flow, type Value } from "./flow.js";
import { Op } from "./opcodes.js";

/** Functions that make one access each. Their first two arguments are its address and offset. */
export type Accessors = ReadonlyMap<number, Access>;

export interface Target extends Value {
  readonly access: Access;
  readonly memoryOffset: number;
}

export function accessAt(body: Body, at: number, accessors: Accessors): Access | undefined {
  const code = body.codes[at]!;
  return code === Op.call ? accessors.get(body.values[at]!) : accessOf(code);
}

/** `flow` has come as far as `at`. */
export function targetAt(
  body: Body,
  at: number,
  flow: Flow,
  accessors: Accessors,
): Target | undefined {
  const access = accessAt(body, at, accessors);
  if (!access) return undefined;
  let memoryOffset = body.values[at]!;
  if (body.codes[at] === Op.call) {
    const given = flow.peek(access.operands.length - 1);
    if (given.base !== CONSTANT) return undefined;
    memoryOffset = given.offset;
  }
  const { base, offset } = flow.peek(access.operands.length);
  return { access, memoryOffset, base, offset: (offset + memoryOffset) | 0 };
}
