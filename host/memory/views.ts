// Makes views and slices, and keeps the classes behind them, one set for each layout.

import { flexibleField, namedFields } from "../layout/fields.js";
import { checkLayout } from "../layout/limits.js";
import { isRecord, type AnyRecord, type Field, type Layout } from "../layout/model.js";
import { scalarBehind } from "../layout/scalars.js";
import type { Accessor, ViewClass } from "./accessor.js";
import { ValueCell } from "./cell.js";
import { codecOf, fieldCodec } from "./codec.js";
import { generate, isLittleEndianHost } from "./generate.js";
import type { Lease } from "./lease.js";
import type { Codec } from "./scalar-codec.js";
import { defineSliceClass, type SliceClass } from "./slice.js";
import { defineViewClass } from "./struct-view.js";
import { writeWhole } from "./values.js";
import type { Slice, View } from "./view-types.js";

/** The classes of one layout, at either aligned or arbitrary addresses. Each is made on first use. */
interface Classes {
  view?: ViewClass;
  slice?: SliceClass;
}

/** What every use of a layout needs, worked out once. */
export interface Plan {
  readonly codec: Codec;
  /** Whether a value can be larger than the type, through a flexible array. */
  readonly flexible: boolean;
  /** A view at an address that is aligned for the type. */
  readonly alignedView: (lease: Lease, address: number) => unknown;
}

const alignedClasses = /* @__PURE__ */ new WeakMap<Layout, Classes>();
const unalignedClasses = /* @__PURE__ */ new WeakMap<Layout, Classes>();
const plansOfFrozenTypes = /* @__PURE__ */ new WeakMap<Layout, Plan>();

/**
 * The plan is kept on the layout, hidden from enumeration. Where a call names a constant layout,
 * the engine then inlines the view's construction and drops the object; a WeakMap would stop it.
 */
export function planOf(type: Layout): Plan {
  return (type as { $plan?: Plan } | undefined)?.$plan ?? makePlan(type);
}

/** The caller has checked the bounds. */
export function viewAt<T extends Layout>(type: T, lease: Lease, address: number): View<T> {
  const plan = planOf(type);
  const isAligned = (address & (type.align - 1)) === 0;
  return (
    isAligned ? plan.alignedView(lease, address) : viewMaker(type, false)(lease, address)
  ) as View<T>;
}

/** The caller has checked the bounds. */
export function sliceAt<T extends Layout>(
  element: T,
  lease: Lease,
  address: number,
  length: number,
): Slice<T> {
  const Slice = sliceClass(element, address % element.align === 0);
  return new Slice(lease, address, length) as unknown as Slice<T>;
}

function makePlan(type: Layout): Plan {
  checkLayout(type, "the type");
  const plan = plansOfFrozenTypes.get(type) ?? {
    codec: codecOf(type),
    flexible: flexibleField(type) !== undefined || (type.kind === "array" && type.flexible),
    alignedView: viewMaker(type, true),
  };
  if (!Reflect.defineProperty(type, "$plan", { value: plan })) plansOfFrozenTypes.set(type, plan);
  return plan;
}

function viewMaker(type: Layout, aligned: boolean): Plan["alignedView"] {
  const accessor = accessorOf(type, codecOf(type), aligned);
  const View = accessor.viewClass;
  if (View)
    return (
      (aligned && generate({ View }, "return (lease, address) => new View(lease, address);")) ||
      accessor.get
    );
  if (type.kind === "array") return accessor.get;
  return (lease, address) => new ValueCell(accessor, lease, address);
}

function classesOf(type: Layout, aligned: boolean): Classes {
  const cache = aligned ? alignedClasses : unalignedClasses;
  if (!cache.has(type)) cache.set(type, {});
  return cache.get(type)!;
}

function sliceClass(element: Layout, aligned: boolean): SliceClass {
  return (classesOf(element, aligned).slice ??= defineSliceClass(
    accessorOf(element, codecOf(element), aligned),
  ));
}

function viewClass(type: AnyRecord, aligned: boolean): ViewClass {
  const accessorFor = (field: Field): Accessor => {
    const { align } = field.type;
    const staysAligned =
      aligned && !field.bits && align <= type.align && field.offset % align === 0;
    return accessorOf(field.type, fieldCodec(type.name, field), staysAligned);
  };
  return (classesOf(type, aligned).view ??= defineViewClass(
    type,
    namedFields(type.fields).map((field) => ({
      name: field.name,
      offset: field.offset,
      accessor: accessorFor(field),
    })),
  ));
}

function accessorOf(type: Layout, codec: Codec, aligned: boolean): Accessor {
  const setWhole: Accessor["set"] = (lease, address, value) =>
    writeWhole(type, codec, lease, address, value);
  if (isRecord(type)) {
    const View = viewClass(type, aligned);
    return {
      type,
      viewClass: View,
      get: (lease, address) => new View(opened(lease, address), address),
      set: setWhole,
    };
  }
  if (type.kind === "array") {
    const Slice = sliceClass(type.element, aligned);
    const { length } = type;
    return {
      type,
      get: (lease, address) => new Slice(opened(lease, address), address, length),
      set: setWhole,
    };
  }
  const { load, store } = codec;
  const get: Accessor["get"] = (lease, address) => load(lease.open(address).data, address);
  // A tagged union reads as a copy. Frozen, a write to the copy is an error and is not lost.
  if (type.kind === "tagged")
    return { type, get: (lease, address) => deepFreeze(get(lease, address)), set: setWhole };
  return {
    type,
    get,
    set: (lease, address, value) => store(lease.open(address).data, address, value),
    direct: aligned && hasTypedArray(type),
  };
}

/** Taking a part of a dangling view fails there, and not at the part's first use. */
function opened(lease: Lease, address: number): Lease {
  lease.open(address);
  return lease;
}

function hasTypedArray(type: Layout): boolean {
  const scalar = scalarBehind(type);
  return (
    isLittleEndianHost &&
    !!scalar &&
    scalar.encoding !== "bool" &&
    scalar.size <= 8 &&
    !scalar.bigEndian
  );
}

function deepFreeze(value: unknown): unknown {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}
