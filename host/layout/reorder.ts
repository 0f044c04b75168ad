import { isFlexible } from "./arrays.js";
import type { AnyRecord, Field, Member } from "./model.js";
import { arrange } from "./rules.js";

export interface Reordering {
  readonly fields: readonly Field[];
  readonly size: number;
}

/**
 * An order of a struct's fields that makes it smaller, if there is one. Falling alignment leaves no
 * hole between ordinary fields. Bit-fields stay together, and are tried in each gap between those.
 */
export function smallerOrder(type: AnyRecord): Reordering | undefined {
  if (type.kind === "union") return undefined;
  const alignOf = (field: Field): number => Math.min(field.type.align, type.align);
  const last = type.fields.filter((field) => isFlexible(field.type));
  const bitFields = type.fields.filter((field) => field.bits);
  const whole = type.fields
    .filter((field) => !field.bits && !last.includes(field))
    .sort((a, b) => alignOf(b) - alignOf(a));

  const isPacked = type.fields.some((field) => field.type.align > type.align);
  const options = { align: type.align, ...(isPacked && { pack: type.align }) };
  const gaps = whole.flatMap((field, index) =>
    index === 0 || alignOf(field) < alignOf(whole[index - 1]!) ? index : [],
  );
  let best: Reordering | undefined;
  for (const gap of [whole.length, ...gaps]) {
    const fields = [...whole.slice(0, gap), ...bitFields, ...whole.slice(gap), ...last];
    const { size } = arrange("struct", fields.map(asMember), options);
    if (size < (best ?? type).size) best = { fields, size };
  }
  return best;
}

function asMember({ type, bits }: Field): Member {
  return { kind: "member", type, named: true, bitWidth: bits?.width };
}
