// The host's side of one probed number: reached through views, as a program would reach it.

import { LayoutError } from "../errors.js";
import type { Heap } from "../heap/heap.js";
import { fieldAt } from "../layout/fields.js";
import type { AnyRecord, Field } from "../layout/model.js";
import { scalarBehind, u8 } from "../layout/scalars.js";
import type { Slice } from "../memory/views/view-types.js";

export interface HostLeaf {
  readonly field: Field;
  readonly get: () => unknown;
  readonly set: (value: unknown) => void;
}

/** The place of a path in a layout. A character of `char[N]` counts as a byte. */
export function findLeaf(layout: AnyRecord, path: string): Field | undefined {
  const field = tryFieldAt(layout, path);
  if (field) return scalarBehind(field.type) || field.type.kind === "opaque" ? field : undefined;
  const [, parentPath = "", index] = /^(.*)\[(\d+)\]$/.exec(path) ?? [];
  const text = tryFieldAt(layout, parentPath);
  if (text?.type.kind !== "chars" || Number(index) >= text.size) return undefined;
  return { name: path, type: u8, offset: text.offset + Number(index), size: 1 };
}

export function hostLeaf(heap: Heap, layout: AnyRecord, base: number, field: Field): HostLeaf {
  if (!tryFieldAt(layout, field.name)) {
    const cell = heap.view(u8, base + field.offset);
    return { field, get: () => cell.get(), set: (value) => cell.set(value as number) };
  }
  const steps = field.name.split(/\.|(?=\[)/);
  const last = steps.pop()!;
  const parent = steps.reduce(
    (view, step) => holder(view, step)[keyOf(step)],
    heap.view(layout, base) as unknown,
  );
  const [target, key] = [holder(parent, last), keyOf(last)];
  return { field, get: () => target[key], set: (value) => void (target[key] = value) };
}

function keyOf(step: string): string {
  return step.replace(/^\[(\d+)\]$/, "$1");
}

/** A flexible array has no elements until it is given a length. */
function holder(view: unknown, step: string): Record<string, unknown> {
  const isFlexible = step.startsWith("[") && (view as Slice).length === 0;
  return (isFlexible ? (view as Slice).withLength(Number(keyOf(step)) + 1) : view) as Record<
    string,
    unknown
  >;
}

function tryFieldAt(layout: AnyRecord, path: string): Field | undefined {
  try {
    return fieldAt(layout, path);
  } catch (error) {
    if (error instanceof LayoutError) return undefined;
    throw error;
  }
}
