// Whether a view may stand for a pointer's target. C casts freely, so names are not compared: the
// view must be large enough, and hold numbers of the target's kinds where the target has them.
// Bytes, unions and bit-fields agree with anything.

import { ValueError } from "../../errors.js";
import { flexibleField } from "../../layout/fields.js";
import { isRecord, type Layout } from "../../layout/model.js";
import { oncePerType } from "../../layout/once-per-type.js";
import { displayName } from "../../layout/pointers.js";
import { scalarBehind } from "../../layout/scalars.js";
import { count } from "../../phrases.js";
import type { Place } from "../lease.js";
import type { LinearMemory } from "../linear-memory.js";
import { refusal } from "./refusals.js";

/** Two types that agree for this many bytes are taken to agree. */
const COMPARED_BYTES = 256;

export function checkPointee(
  target: Layout | null,
  { lease, type: given, length }: Place,
  destination: LinearMemory | undefined,
  label: string,
): void {
  if (destination && !destination.isSameAs(lease.memory))
    throw refusePointing(label, `a ${given.name} in another memory: copy it into this heap first`);
  if (!target || given === target) return;

  const size = tooSmallSize(target, given, length);
  if (size !== undefined) {
    const name = size === given.size ? "" : `[${length}]`;
    const what = `a ${given.name}${name} of ${count(size, "byte")}: a ${target.name} takes ${target.size}`;
    throw refusePointing(label, what, { size, targetSize: target.size });
  }
  if (length === 0 || agreementsOf(target)(given)) return;
  const what = `${displayName(given)} values: it points to ${displayName(target)}. To pass the same bytes, use castSlice`;
  throw refusePointing(label, what);
}

/** The size of what was given, if the function would read past its end. */
function tooSmallSize(target: Layout, given: Layout, length = 1): number | undefined {
  // A larger struct may start with the target, as C's do. Several smaller ones do not make one.
  if (isRecord(target) && isRecord(given)) return given.size < target.size ? given.size : undefined;
  // An empty slice goes with a count of 0, and a flexible array's true size is not known.
  if (length === 0 || flexibleField(given)) return undefined;
  const size = given.size * length;
  return size < (flexibleField(target)?.offset ?? target.size) ? size : undefined;
}

export function refuseForeignCallback(label: string): Error {
  return refusePointing(
    label,
    "a callback of another instance: make one with this heap's callback",
  );
}

function refusePointing(label: string, what: string, details = {}): Error {
  return refusal(label, (target) => {
    const message = `cannot point ${target} at ${what}`;
    return new ValueError("INVALID_VALUE", message, { target, ...details });
  });
}

const agreementsOf = /* @__PURE__ */ oncePerType((target) =>
  oncePerType((given) => agree(target, given)),
);

function agree(target: Layout, given: Layout): boolean {
  if (given.size === 0) return true;
  const isOpen = target.kind === "array" && target.flexible;
  const pointee = isOpen ? target.element : target;
  for (let offset = 0; offset < Math.min(pointee.size, COMPARED_BYTES); offset++) {
    const [wanted, held] = [byteAt(pointee, offset), byteAt(given, offset % given.size)];
    if (wanted && held && wanted !== held) return false;
  }
  return true;
}

/** Which byte of what kind of number lies at an offset. Undefined where anything may. */
function byteAt(type: Layout, offset: number): string | undefined {
  if (type.kind === "array") return byteAt(type.element, offset % type.element.size);
  if (type.kind === "struct") {
    const field = type.fields.find(
      (each) => offset >= each.offset && offset < each.offset + each.size,
    );
    return field && !field.bits ? byteAt(field.type, offset - field.offset) : undefined;
  }
  const scalar = scalarBehind(type);
  if (!scalar || scalar.size === 1) return undefined;
  return `${offset} of ${scalar.encoding === "float" ? "f" : "i"}${scalar.size}`;
}
