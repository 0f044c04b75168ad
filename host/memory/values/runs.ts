// Finds the long parts of a value that are already bytes of the right type: typed arrays, slices and
// views. Nothing in them can be refused, so they can go straight to their place, in one copy.

import { isFlexible } from "../../layout/arrays.js";
import type { ArrayLayout, Layout, AnyRecord } from "../../layout/model.js";
import { PLACE, bytesAt, isReference } from "../place.js";
import { lengthOf } from "./codec.js";
import { isLiteral, type Fields } from "./plain-values.js";
import { elementBytes, isSameType } from "./typed-arrays.js";

/** A shorter one is copied twice in less time than it takes to find. */
export const SHORTEST_RUN = 256;

export interface Run {
  /** From the start of the value. */
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** Adds a value's runs to `runs`, and returns a value that gives all the rest. */
export function takeRuns(
  type: Layout,
  value: unknown,
  runs: Run[],
  offset = 0,
  isOutermost = true,
): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (type.kind === "array") return fromArray(type, value, runs, offset);
  if (type.kind !== "struct" && type.kind !== "union") return value;
  if (!isReference(value))
    return isLiteral(value) ? fromFields(type, value as Fields, runs, offset, isOutermost) : value;
  const place = value[PLACE]();
  if (place.length !== undefined || !isSameType(place.type, type)) return value;
  runs.push({ offset, bytes: bytesAt(place) });
  return {};
}

function fromArray(
  { element, length, flexible }: ArrayLayout,
  values: object,
  runs: Run[],
  offset: number,
): unknown {
  const given = lengthOf(values);
  if (given === undefined || (given > length && !flexible)) return values;
  const bytes = elementBytes(element, values);
  if (bytes) {
    runs.push({ offset, bytes });
    return [];
  }
  if (element.size < SHORTEST_RUN || !Array.isArray(values)) return values;
  return Array.from(values, (each, index) =>
    takeRuns(element, each, runs, offset + index * element.size, false),
  );
}

/** A union's members are left alone, since they must be seen to agree. */
function fromFields(
  type: AnyRecord,
  value: Fields,
  runs: Run[],
  offset: number,
  isOutermost: boolean,
): Fields {
  if (type.kind === "union") return value;
  let rest = value;
  for (const field of type.fields) {
    // A flexible array has no room unless it ends the whole value, and the codec says so.
    const mayBeLong = isFlexible(field.type) ? isOutermost : field.size >= SHORTEST_RUN;
    if (!mayBeLong || field.name === "" || !Object.keys(value).includes(field.name)) continue;
    const before = runs.length;
    const left = takeRuns(field.type, value[field.name], runs, offset + field.offset, false);
    if (runs.length > before) rest = { ...rest, [field.name]: left };
  }
  return rest;
}
