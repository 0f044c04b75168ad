// Stores several members of a union at once, by finding bytes that read as every one of them.
//
// Most values fix their bytes. Some do not: `true` is any byte but 0, a NaN has many payloads, and
// text or a variant says nothing of the bytes after it. Those are stored first, the exact ones go
// over them, and then all are read back.

import { LinmemError, ValueError } from "../../errors.js";
import { namedFields } from "../../layout/fields.js";
import { isRecord, type Field } from "../../layout/model.js";
import { scalarBehind } from "../../layout/scalars.js";
import type { LinearMemory } from "../linear-memory.js";
import { isLiteral, isSameValue, mayHoldFields, type Fields } from "./plain-values.js";
import { refusal, within } from "./refusals.js";
import type { Codec } from "./scalar-codec.js";
import { bytesIn } from "../scratch.js";

/** What reading puts in place of bytes that are not UTF-8. */
const REPLACEMENT = "\ufffd";

/** A part of a member that is not taken apart further. */
interface Leaf {
  /** Such as `.halves.low`. */
  readonly path: string;
  readonly offset: number;
  readonly size: number;
  readonly codec: Codec;
  readonly value: unknown;
  /** Whether the value fixes every bit, leaves a choice, or may leave bytes unused. */
  readonly hold: "exact" | "vague" | "sparse";
}

export interface Overlay {
  /** The record that holds the union, for errors. */
  readonly label: string;
  /** The union's named fields, at offsets from its own start. */
  readonly fields: readonly Field[];
  /** The codec of a field, which reads any bytes without an error. */
  readonly codecFor: (field: Field) => Codec;
}

/** `data` is a copy of the union's bytes alone. Throws if the members in `given` disagree. */
export function storeOverlaid(
  { label, fields, codecFor }: Overlay,
  data: DataView,
  given: Fields,
  destination: LinearMemory | undefined,
): void {
  const leaves = leavesOf(fields, given, codecFor);
  const store = ({ codec, offset, value, path }: Leaf, to = data, at = offset): void => {
    try {
      codec.store(to, at, value, destination);
    } catch (error) {
      throw within(error, label, path);
    }
  };
  const holds = (leaf: Leaf): boolean => {
    const found = leaf.codec.load(data, leaf.offset);
    if (isSameValue(found, leaf.value)) return true;
    if (isLossyText(leaf)) return false;
    // A value need not be as reading gives it: 0.1 for an f32, or a view for a pointer.
    const copy = new DataView(bytesIn(data, leaf.offset, leaf.size).slice().buffer);
    store(leaf, copy, 0);
    return isSameValue(found, leaf.codec.load(copy, 0));
  };
  const leavesThatAre = (hold: Leaf["hold"]): Leaf[] => leaves.filter((leaf) => leaf.hold === hold);

  for (const leaf of leavesThatAre("vague")) store(leaf);
  // Each zeroes its unused bytes, where a later one may start.
  for (const leaf of leavesThatAre("sparse").sort((a, b) => a.offset - b.offset)) {
    try {
      store(isLossyText(leaf) ? { ...leaf, value: "" } : leaf);
    } catch (error) {
      // It may be what another member's bytes read as. If not, reading it back throws this again.
      if (!(error instanceof LinmemError)) throw error;
    }
  }
  for (const leaf of leavesThatAre("vague")) if (!holds(leaf)) store(leaf);
  for (const leaf of leavesThatAre("exact")) store(leaf);

  const lost = leaves.find((leaf) => !holds(leaf));
  if (lost) throw refuseDisagreement(label, lost, leaves);
}

function leavesOf(members: readonly Field[], given: Fields, codecFor: Overlay["codecFor"]): Leaf[] {
  const leaves: Leaf[] = [];
  const visitFields = (fields: readonly Field[], values: Fields, parent: string): void => {
    for (const field of fields)
      if (Object.hasOwn(values, field.name))
        visit(field, values[field.name], `${parent}.${field.name}`);
  };
  // What does not have its type's shape stays whole, for its own codec to store or refuse.
  const visit = (field: Field, value: unknown, path: string): void => {
    const { type, offset, size } = field;
    if (type.kind === "array" && Array.isArray(value) && value.length <= type.length) {
      const { element } = type;
      for (let i = 0; i < value.length; i++) {
        const at = offset + i * element.size;
        visit(
          { name: "", type: element, offset: at, size: element.size },
          value[i],
          `${path}[${i}]`,
        );
      }
      return;
    }
    if (isRecord(type) && mayHoldFields(value) && isLiteral(value)) {
      const fields = namedFields(type.fields, offset);
      if (Object.keys(value).every((key) => fields.some(({ name }) => name === key)))
        return visitFields(fields, value, path);
    }
    leaves.push({ path, offset, size, codec: codecFor(field), value, hold: holdOf(field, value) });
  };
  visitFields(members, given, "");
  return leaves;
}

function holdOf({ type }: Field, value: unknown): Leaf["hold"] {
  if (!scalarBehind(type) && type.kind !== "opaque") return "sparse";
  return value === true || Number.isNaN(value) ? "vague" : "exact";
}

function isLossyText({ value }: Leaf): boolean {
  return typeof value === "string" && value.includes(REPLACEMENT);
}

function refuseDisagreement(label: string, lost: Leaf, leaves: readonly Leaf[]): LinmemError {
  const overlaps = ({ offset, size }: Leaf): boolean =>
    offset < lost.offset + lost.size && lost.offset < offset + size;
  const rival = leaves.findLast((leaf) => leaf !== lost && overlaps(leaf));
  const names = leaves.filter((leaf) => leaf === lost || leaf === rival).map(nameOf);
  const problem = isLossyText(lost)
    ? `they overlap, and the text of ${nameOf(lost)} has lost bytes that no other member gives`
    : "they overlap and disagree";
  return refusal(label, (target) => {
    const message = `cannot write ${names.join(" and ")} to ${target}: ${problem}, so name only the member that you mean`;
    return new ValueError("INVALID_VALUE", message, { target });
  });
}

function nameOf({ path }: Leaf): string {
  return path.slice(".".length);
}
