// What a frame holds. Nothing in it is moved, since `&a[8]` and `&b[0]` may be the same constant.
// The bytes that no pointer may reach serve as red zones: padding, and the variables whose address
// is never taken, which the function's own loads and stores use without a probe.
//
//              base                                          top
//   ┌──────────┬─────┬─────────┬──────────┬──────────┬───┬───┬──────────┐
//   │ red zone │  i  │ padding │ char b[] │ char a[] │ p │ n │ red zone │
//   └──────────┴─────┴─────────┴──────────┴──────────┴───┴───┴──────────┘
//    11111111111111111111111111 00000000000000000000 1111111111111111111   the shadow

import { Tag } from "../../binary/dwarf/constants.js";
import type { Local } from "../../binary/dwarf/locals.js";
import { isRecordEntry } from "../../binary/dwarf/type-entries.js";
import type { BackStep } from "./sites.js";

/** These two are also in `assembly/shadow/frames.ts`. */
export const ZONE_ABOVE = 32;
export const ZONE_BELOW = 16;
/** The bytes of a frame for each 16 bits of the shadow. */
export const GRANULE = 16;
/** How far from an object the bytes around it are poisoned. */
const REACH = 32;

/** A part of a frame that a pointer may be to. Offsets count from the frame's base. */
export interface FrameObject {
  readonly start: number;
  readonly end: number;
  /** Absent for what the debug information does not describe, such as a temporary. */
  readonly local?: Local;
}

export interface FrameLayout {
  readonly index: number;
  readonly size: number;
  /** In order. Where the variables are not known, one stands for them all. */
  readonly objects: readonly FrameObject[];
  /** What a pointer into them is held to, when it is looked up by its value. */
  readonly bounds: readonly FrameObject[];
  readonly isExact: boolean;
  readonly hasZoneBelow: boolean;
  /** The shadow's bits for each granule that has any, by its offset. */
  readonly poison: ReadonlyMap<number, number>;
}

/**
 * @param taken The addresses that the code takes.
 * @returns Undefined if the variables do not fit the frame.
 */
export function objectsOf(
  size: number,
  locals: readonly Local[],
  taken: readonly number[],
): FrameObject[] | undefined {
  const objects: FrameObject[] = [];
  let position = 0;
  const addGap = (end: number): void => {
    // The frame's base is also the address of whatever is first, so a constant may skip into that.
    const inside = taken.filter((each) => each >= position && each < end + (position ? 0 : 1));
    if (end > position && inside.length > 0)
      objects.push({ start: position && Math.min(...inside), end });
  };
  for (const local of locals.toSorted((a, b) => a.offset - b.offset || b.size - a.size)) {
    const [start, end] = [local.offset, local.offset + local.size];
    // The members of an anonymous union lie within it.
    if (end <= position) continue;
    if (start < position || end > size) return undefined;
    addGap(start);
    // An array may be reached by its end alone.
    const last = isAggregate(local) || start === 0 ? end : end - 1;
    if (taken.some((each) => each >= start && each <= last) || local.type.tag === Tag.array)
      objects.push({ start, end, local });
    position = end;
  }
  addGap(size);
  return objects;
}

function isAggregate({ type }: Local): boolean {
  return type.tag === Tag.array || isRecordEntry(type);
}

export function layoutOf(
  index: number,
  size: number,
  exact: readonly FrameObject[] | undefined,
  backSteps: readonly BackStep[],
  mayExtend: boolean,
): FrameLayout {
  const hasZoneBelow = !mayExtend;
  const objects = exact ?? [{ start: 0, end: size }];
  const poison = new Map<number, number>();
  const paint = (start: number, end: number): void => {
    for (let at = start; at < end; at++) {
      const granule = at & -GRANULE;
      poison.set(granule, (poison.get(granule) ?? 0) | (1 << (at - granule)));
    }
  };
  paint(hasZoneBelow ? -ZONE_BELOW : 0, 0);
  objects.forEach(({ start, end }, nth) => {
    paint(Math.max(objects[nth - 1]?.end ?? 0, start - REACH), start);
    paint(end, Math.min(objects[nth + 1]?.start ?? size, end + REACH));
  });
  paint(size, size + ZONE_ABOVE);
  // A frame that is aligned further may have an object that starts below its base.
  const bounds = mayExtend && !exact ? [] : joined(objects, backSteps, size);
  return { index, size, objects, bounds, isExact: exact !== undefined, hasZoneBelow, poison };
}

/** A pointer to before an array may be in another object, and is then of both. */
function joined(
  objects: readonly FrameObject[],
  backSteps: readonly BackStep[],
  size: number,
): FrameObject[] {
  const bounds: FrameObject[] = [];
  for (const { start, end } of objects) {
    const last = bounds.at(-1);
    const joins =
      last && backSteps.some(([to, from]) => to + size <= last.end && from + size >= start);
    bounds.push({ start: joins ? bounds.pop()!.start : start, end });
  }
  return bounds;
}
