import { LayoutError } from "../../errors.js";
import {
  asDescriptor,
  type Descriptor,
  type SliceLayout,
  type TextByte,
  type VecLayout,
} from "../../layout/descriptors.js";
import { fieldAt } from "../../layout/fields.js";
import type { FieldTypes, Placed } from "../../layout/infer.js";
import {
  isRecord,
  type ArrayLayout,
  type Layout,
  type PointerLayout,
  type RecordLayout,
} from "../../layout/model.js";
import { displayName } from "../../layout/pointers.js";
import { show } from "../../phrases.js";
import { readCString, type CStringOptions } from "../text/c-string.js";
import { codecOf } from "../values/codec.js";
import type { Lease, Place } from "../lease.js";
import { leaseAt } from "../lenders.js";
import { toAddress, type LinearMemory } from "../linear-memory.js";
import { placeOf } from "../place.js";
import { addressInSlice } from "./slice.js";
import { StrView } from "./str.js";
import { checkRoom } from "../values/values.js";
import type { Slice, Str, View } from "./view-types.js";
import { sliceAt, viewAt } from "./views.js";

type Followable = PointerLayout | SliceLayout<unknown> | VecLayout<unknown>;

/** What is at the end of a pointer. */
type Pointee<P> = Layout extends P
  ? unknown
  : P extends PointerLayout<infer Target>
    ? Target extends string
      ? string | null
      : View<Target extends () => infer Lazy ? Lazy : Target> | null
    : P extends SliceLayout<infer Element> | VecLayout<infer Element>
      ? Element extends TextByte
        ? Str
        : Slice<Element>
      : never;

type PointerNames<M> = {
  [K in keyof FieldTypes<M>]: Extract<FieldTypes<M>[K], Followable> extends never ? never : K;
}[keyof FieldTypes<M>];

/**
 * Follows a pointer that is a field of a view, an element of a slice, or the value of a cell. It
 * gives a view of the target, the text of a C string, or null for a null pointer. It follows a `str`,
 * `sliceOf` or `vecOf` too. If the heap owns the target, the result ends when the target does.
 * @example for (let node = head; node; node = deref(node, "next")) sum += node.value;
 */
export function deref<M, K extends PointerNames<M> & keyof FieldTypes<M>>(
  view: Placed<RecordLayout<"struct" | "union", M>>,
  field: K,
  options?: CStringOptions,
): Pointee<FieldTypes<M>[K]>;
export function deref<P extends Followable>(
  slice: Placed<ArrayLayout<P>>,
  index: number,
  options?: CStringOptions,
): Pointee<P>;
export function deref<P extends Followable>(
  cell: Placed<P>,
  key?: undefined,
  options?: CStringOptions,
): Pointee<P>;
export function deref(holder: Placed, key?: unknown, options?: CStringOptions): unknown {
  const { lease, address, type } = pointerPlace(holder, key);
  const descriptor = asDescriptor(type);
  if (descriptor) return followDescriptor(descriptor, { lease, address, type });
  const label =
    typeof key === "string" ? `${placeOf(holder).type.name}.${key}` : `a ${displayName(type)}`;
  if (type.kind !== "pointer" || type.to === "function")
    throw cannotFollow(label, `it is ${displayName(type)}, not a pointer to data`);

  const memory = lease.openTo(
    "read",
    address,
    type.size,
    typeof key === "string" ? label : undefined,
  );
  const target = toAddress(codecOf(type).load(memory.data, address) as number | bigint);
  if (type.to === "string") return readCString(memory, target, options);
  if (!type.target)
    throw cannotFollow(label, "its target's type is unknown; use heap.view(type, address)");
  if (target === 0) return null;
  return viewAt(type.target, leaseOn(memory, target, type.target.size), target);
}

function followDescriptor(descriptor: Descriptor, { lease, address, type }: Place): unknown {
  const memory = lease.openTo("read", address, type.size);
  const fields = codecOf(type).load(memory.data, address) as Record<string, number | bigint>;
  const start = toAddress(fields[descriptor.address]!);
  const size = Number(fields[descriptor.extent]) * descriptor.unit;
  // An empty one may point anywhere, even at the next block, so it stays with its holder.
  const lent = size === 0 ? lease : leaseOn(memory, start, size);
  if (descriptor.isText) return new StrView(lent, start, size);
  const { element } = descriptor;
  return sliceAt(element, lent, start, size && Math.floor(size / element.size));
}

function leaseOn(memory: LinearMemory, address: number, size: number): Lease {
  const lease = leaseAt(memory, memory.checkRange(address, size));
  lease.open(address);
  checkRoom(lease, address, size);
  return lease;
}

function pointerPlace(holder: Placed, key: unknown): Place {
  const place = placeOf(holder);
  const { lease, address, type, length } = place;
  if (length !== undefined) {
    return { lease, address: addressInSlice(holder, key as number), type };
  }
  if (!isRecord(type) || (key === undefined && asDescriptor(type))) return place;
  if (typeof key !== "string")
    throw cannotFollow(type.name, `name one of its fields, not ${show(key)}`);
  const field = fieldAt(type, key);
  lease.open(address).checkRange(address + field.offset, field.size);
  return { lease, address: address + field.offset, type: field.type };
}

function cannotFollow(label: string, reason: string): LayoutError {
  return new LayoutError("INVALID_LAYOUT", `cannot follow ${label}: ${reason}`);
}
