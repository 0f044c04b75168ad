// Makes views and slices, and keeps the classes behind them, one set for each layout.

import { flexibleField, namedFields } from "../../layout/fields.js";
import { checkLayout } from "../../layout/limits.js";
import { isRecord, type AnyRecord, type Field, type Layout } from "../../layout/model.js";
import { ALIGNED_LIMIT, type Accessor, type Reach, type ViewClass } from "./accessor.js";
import { ValueCell } from "./cell.js";
import { codecOf, fieldCodec } from "../values/codec.js";
import { isNativeNumber } from "../values/typed-arrays.js";
import type { Lease } from "../lease.js";
import { outOfLine } from "../out-of-line.js";
import type { Codec } from "../values/scalar-codec.js";
import { zeroBytes } from "../scratch.js";
import { generatedShortcuts, type Shortcuts } from "./shortcuts.js";
import { defineSliceClass } from "./slice-class.js";
import type { SliceClass } from "./slice.js";
import { defineViewClass } from "./struct-view.js";
import { writeWhole } from "../values/values.js";
import type { Slice, View } from "./view-types.js";

/** The classes of one layout, for one reach. Each is made on first use. */
interface Classes {
  view?: ViewClass;
  slice?: SliceClass;
}

/** What every use of a layout needs, worked out once. */
export interface Plan extends Shortcuts {
  readonly codec: Codec;
  /** Whether a value can be larger than the type, through a flexible array. */
  readonly flexible: boolean;
}

const classes = /* @__PURE__ */ new WeakMap<Layout, Partial<Record<Reach, Classes>>>();
const plansOfFrozenTypes = /* @__PURE__ */ new WeakMap<Layout, Plan>();

const attachPlanOutOfLine = /* @__PURE__ */ outOfLine(attachPlan);

/**
 * The plan is kept on the layout, hidden from enumeration. Where a call names a constant layout,
 * the engine then inlines the view's construction and drops the object; a WeakMap would stop it.
 */
export function planOf(type: Layout): Plan {
  const planned = type as { $plan?: Plan };
  // A new plan is read back, and not returned here: a choice between two results is no constant.
  if (!type || planned.$plan === undefined) {
    if (!attachPlanOutOfLine(type)) return plansOfFrozenTypes.get(type)!;
  }
  return planned.$plan!;
}

/** The caller has checked the bounds. `reach` applies if the address allows it. */
export function viewAt<T extends Layout>(
  type: T,
  lease: Lease,
  address: number,
  reach: Reach = "aligned",
): View<T> {
  const plan = planOf(type);
  const allowed = isAligned(type, address, type.size) ? reach : "anywhere";
  return (
    allowed === "aligned"
      ? plan.alignedView(lease, address)
      : viewMaker(type, allowed)(lease, address)
  ) as View<T>;
}

/** As `viewAt`, after zeroing the bytes. */
export function zeroedViewAt<T extends Layout>(type: T, lease: Lease, address: number): View<T> {
  const { zeroedView } = planOf(type);
  if (isAligned(type, address, type.size)) return zeroedView(lease, address) as View<T>;
  zeroBytes(lease.open(address), address, type.size);
  return viewAt(type, lease, address);
}

/** As `viewAt`. */
export function sliceAt<T extends Layout>(
  element: T,
  lease: Lease,
  address: number,
  length: number,
  reach: Reach = "aligned",
): Slice<T> {
  const Slice = sliceClass(
    element,
    isAligned(element, address, element.size * length) ? reach : "anywhere",
  );
  return new Slice(lease, address, length) as unknown as Slice<T>;
}

function isAligned(type: Layout, address: number, size: number): boolean {
  return (address & (type.align - 1)) === 0 && address + size <= ALIGNED_LIMIT;
}

/** False for a frozen layout, whose plan is kept beside it. */
function attachPlan(type: Layout): boolean {
  checkLayout(type, "the type");
  if (plansOfFrozenTypes.has(type)) return false;
  const { alignedView, checkedView, zeroedView, tryWrite } =
    (isRecord(type) &&
      generatedShortcuts(type, viewClass(type, "aligned"), unalignedViewMaker(type))) ||
    closureShortcuts(type);
  const flexible = flexibleField(type) !== undefined || (type.kind === "array" && type.flexible);
  const plan: Plan = {
    codec: codecOf(type),
    flexible,
    alignedView,
    checkedView,
    zeroedView,
    tryWrite,
  };
  if (Reflect.defineProperty(type, "$plan", { value: plan })) return true;
  plansOfFrozenTypes.set(type, plan);
  return false;
}

function closureShortcuts(type: Layout): Shortcuts {
  const alignedView = viewMaker(type, "aligned");
  const unalignedView = unalignedViewMaker(type);
  const { size, align } = type;
  return {
    alignedView,
    checkedView(lease, given) {
      const address = lease.memory.checkRange(given, size);
      if ((address & (align - 1)) !== 0 || address + size > ALIGNED_LIMIT)
        return unalignedView(lease, address);
      return alignedView(lease, address);
    },
    zeroedView(lease, address) {
      zeroBytes(lease.open(address), address, type.size);
      return alignedView(lease, address);
    },
    tryWrite: () => false,
  };
}

/** Few types ever need that class. */
function unalignedViewMaker(type: Layout): Accessor["get"] {
  let make: Accessor["get"] | undefined;
  return (lease, address) => (make ??= viewMaker(type, "anywhere"))(lease, address);
}

function viewMaker(type: Layout, reach: Reach): Accessor["get"] {
  const accessor = accessorOf(type, codecOf(type), reach);
  if (isRecord(type) || type.kind === "array") return accessor.get;
  return (lease, address) => new ValueCell(accessor, lease, address);
}

function classesOf(type: Layout, reach: Reach): Classes {
  if (!classes.has(type)) classes.set(type, {});
  return (classes.get(type)![reach] ??= {});
}

function sliceClass(element: Layout, reach: Reach): SliceClass {
  return (classesOf(element, reach).slice ??= defineSliceClass(
    accessorOf(element, codecOf(element), reach),
    reach,
  ));
}

function viewClass(type: AnyRecord, reach: Reach): ViewClass {
  const accessorFor = (field: Field): Accessor => {
    const { align } = field.type;
    const staysAligned = !field.bits && align <= type.align && field.offset % align === 0;
    const part = { name: `${type.name}.${field.name}`, size: field.size };
    const codec = fieldCodec(type.name, field);
    return accessorOf(field.type, codec, staysAligned ? reach : "anywhere", part);
  };
  return (classesOf(type, reach).view ??= defineViewClass(
    type,
    namedFields(type.fields).map((field) => ({
      name: field.name,
      offset: field.offset,
      accessor: accessorFor(field),
    })),
    reach,
  ));
}

/**
 * Taking a part of a dangling view fails there, and not at the part's first use.
 * @param field What the memory checker is told of a field. A bit-field is smaller than its type.
 */
function accessorOf(
  type: Layout,
  codec: Codec,
  reach: Reach,
  field?: { readonly name: string; readonly size: number },
): Accessor {
  const setWhole: Accessor["set"] = (lease, address, value) =>
    writeWhole(type, codec, lease, address, value);
  if (isRecord(type)) {
    const View = viewClass(type, reach);
    return {
      type,
      viewClass: View,
      get(lease, address) {
        lease.open(address);
        return new View(lease, address);
      },
      set(lease, address, value) {
        if (!planOf(type).tryWrite(lease, address, value)) setWhole(lease, address, value);
      },
    };
  }
  if (type.kind === "array") {
    const Slice = sliceClass(type.element, reach);
    const { length } = type;
    return {
      type,
      get(lease, address) {
        lease.open(address);
        return new Slice(lease, address, length);
      },
      set: setWhole,
    };
  }
  const { load, store } = codec;
  const [name, size] = [field?.name, field?.size ?? type.size];
  const get: Accessor["get"] = (lease, address) =>
    load(lease.openTo("read", address, size, name).data, address);
  // A tagged union reads as a copy. Frozen, a write to the copy is an error and is not lost.
  if (type.kind === "tagged")
    return { type, get: (lease, address) => deepFreeze(get(lease, address)), set: setWhole };
  return {
    type,
    get,
    set: (lease, address, value) =>
      store(lease.openTo("write", address, size, name).data, address, value, lease.memory),
    field: name,
    direct: reach !== "anywhere" && isNativeNumber(type),
  };
}

function deepFreeze(value: unknown): unknown {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}
