// Allocators keep flags in the low bits of a size, so the code that works on one shows by its masks.

import type { Body } from "../decode/body.js";
import { Op } from "../decode/opcodes.js";
import type { TagUse } from "./allocator.js";

/** How far after a load its local is followed. */
const HORIZON = 200;

/** The constants that the value which an instruction gives is masked or merged with. */
export function masksOn(body: Body, at: number): number[] {
  const { codes, values } = body;
  const maskAfter = (use: number): number[] => {
    const next = body.is(use + 1, Op.localTee) ? use + 2 : use + 1;
    return body.is(next, Op.i32Const) && isBitwise(codes[next + 1]) ? [values[next]!] : [];
  };
  const masks = maskAfter(at);
  if (!body.is(at + 1, Op.localSet) && !body.is(at + 1, Op.localTee)) return masks;
  const local = values[at + 1];
  for (let use = at + 2; use < Math.min(at + HORIZON, body.length); use++) {
    if (body.is(use, Op.localSet, local) || body.is(use, Op.localTee, local)) break;
    if (body.is(use, Op.localGet, local)) masks.push(...maskAfter(use));
  }
  return masks;
}

/** Whether a store's value has just been masked or merged with one of these. */
function storesMasked(body: Body, at: number, masks: readonly number[]): boolean {
  const last = body.is(at - 1, Op.localTee) ? at - 2 : at - 1;
  const { codes, values } = body;
  return (
    isBitwise(codes[last]) && body.is(last - 1, Op.i32Const) && masks.includes(values[last - 1]!)
  );
}

/** What an instruction does to a tag whose size and flags have these masks. */
export function maskedUse(
  body: Body,
  at: number,
  writes: boolean,
  { size, flags }: { readonly size: number; readonly flags: readonly number[] },
): TagUse | undefined {
  if (writes && storesMasked(body, at, flags)) return "flags";
  const masks = writes ? [] : masksOn(body, at);
  if (masks.includes(size)) return "size";
  if (masks.some((mask) => flags.includes(mask))) return "flags";
  return hasMask(body, size) ? "surgery" : undefined;
}

function hasMask(body: Body, mask: number): boolean {
  return body.find(Op.i32Const, mask).some((at) => body.is(at + 1, Op.i32And));
}

function isBitwise(code: number | undefined): boolean {
  return code === Op.i32And || code === Op.i32Or;
}
