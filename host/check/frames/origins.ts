// Where a pointer came from, and what is done to keep it there.

import type { StaticArray } from "../../binary/dwarf/locals.js";
import type { LibraryCall } from "./library.js";
import type { Variables } from "./plan.js";

const FAR = 2 ** 30;

/** A pointer variable or an `alloca`. A local is added for it, which holds its object's bounds. */
export class Holder {
  /** False if it is written in a way that would leave those out of date. */
  isFollowed = true;

  constructor(readonly pointeeSize: number) {}
}

/** Bounds that the code itself gives: from the frame's base, or as addresses. */
export interface Fixed {
  readonly kind: "frame" | "static";
  readonly start: number;
  readonly end: number;
}

export interface Origin {
  readonly from: Holder | Fixed;
  /** What has been added to it since. NaN unless that is a constant. */
  readonly moved: number;
}

/** Each comes just before the instruction `at`. Without an origin, the value is looked up. */
export type Step = { readonly at: number } & (
  | { readonly kind: "access"; readonly origin: Origin; readonly end: number }
  | { readonly kind: "assign"; readonly holder: Holder; readonly origin: Origin | undefined }
  | { readonly kind: "call"; readonly call: LibraryCall; readonly origins: (Origin | undefined)[] }
  /** This one comes after its instruction. */
  | { readonly kind: "measure"; readonly holder: Holder }
  | { readonly kind: "carve"; readonly holder: Holder; readonly isMeasured: boolean }
);

/**
 * Where two objects touch, a compiler may have folded `a + 8` into the address of `b`, so that
 * address is of both. It would have folded a further sum too, unless `a` is at the base.
 */
export function boundsInFrame(
  { objects, movingLocal }: Variables,
  offset: number,
  isAddedTo: boolean,
): Fixed | undefined {
  const above = objects.find(({ start, end }) => start <= offset && offset < end);
  const below = objects.find(({ end }) => end === offset);
  const [first, last] = [below ?? above, above ?? below];
  if (!first || !last) return undefined;
  // The base is also the end of the first `alloca`.
  if (offset === 0 && movingLocal !== undefined)
    return { kind: "frame", start: -FAR, end: last.end };
  const start = isAddedTo && first.start > 0 ? last.start : first.start;
  return { kind: "frame", start, end: last.end };
}

/** An array's address is also the end of what comes before it, which may have no name. */
export function boundsInStatic({ address, size }: StaticArray, at: number): Fixed | undefined {
  if (at < address || at >= address + size) return undefined;
  return { kind: "static", start: at === address ? 0 : address, end: address + size };
}

/** Leaves out a field's access through a pointer that is as it came, and the holders of such. */
export function neededSteps(all: readonly Step[]): Step[] {
  const steps = all.flatMap(withFollowedOnly);
  const assignments = steps.filter((step) => step.kind === "assign");
  const moved = new Set<Holder | Fixed>(steps.flatMap((s) => (s.kind === "carve" ? s.holder : [])));
  const isMoved = ({ from, moved: by }: Origin): boolean =>
    by !== 0 || !(from instanceof Holder) || moved.has(from);
  closeOver(moved, () =>
    assignments.flatMap(({ holder, origin }) => (origin && isMoved(origin) ? holder : [])),
  );

  const isNeeded = (step: Step): boolean => {
    if (step.kind !== "access") return true;
    const { from, moved: by } = step.origin;
    const isField = from instanceof Holder && by >= 0 && by + step.end <= from.pointeeSize;
    return !isField || moved.has(from);
  };
  const kept = steps.filter(isNeeded);
  const used = new Set(
    kept.flatMap((step) => {
      if (step.kind === "call") return step.origins.map((origin) => origin?.from);
      return step.kind === "access" ? step.origin.from : [];
    }),
  );
  closeOver(used, () =>
    assignments.flatMap(({ holder, origin }) => (used.has(holder) ? origin?.from : [])),
  );
  return kept.filter(
    (step) =>
      step.kind !== "assign" || (used.has(step.holder) && step.origin?.from !== step.holder),
  );
}

function withFollowedOnly(step: Step): Step | [] {
  const followed = (origin: Origin | undefined): Origin | undefined =>
    origin?.from instanceof Holder && !origin.from.isFollowed ? undefined : origin;
  if (step.kind === "access") return followed(step.origin) ? step : [];
  if (step.kind === "assign") return { ...step, origin: followed(step.origin) };
  return step.kind === "call" ? { ...step, origins: step.origins.map(followed) } : step;
}

function closeOver<T>(items: Set<T>, more: () => T[]): void {
  for (let size = -1; size !== items.size;) {
    size = items.size;
    for (const item of more()) items.add(item);
  }
}
