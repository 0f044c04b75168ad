// Holds one type's compiled code to a layout.

import type { Carrier, ProbedType } from "../binary/probe-section.js";
import { attach } from "../heap/attach.js";
import { flexibleField } from "../layout/fields.js";
import type { AnyRecord, Field, Layout } from "../layout/model.js";
import { oncePerType } from "../layout/once-per-type.js";
import { pointer } from "../layout/pointers.js";
import { placedRecord } from "../layout/records.js";
import { bitCount, startBit } from "../layout/rows.js";
import { scalarBehind, scalarNamed, v128 } from "../layout/scalars.js";
import { findLeaf, hostLeaf } from "./host-leaf.js";
import type { ProbedModule } from "./probed-module.js";
import { mismatch, offsetOfBit, type Mismatch, type TypeReport } from "./report.js";
import { roundTrip } from "./round-trip.js";
import { Specimen, type BitSpan } from "./specimen.js";

export interface Probed {
  readonly module: ProbedModule;
  readonly index: number;
  readonly type: ProbedType;
}

/** The layout of a plain class, which records none: where its fields were seen to be. */
export function observeLayout({ module, index, type }: Probed): AnyRecord {
  const size = module.size(index);
  const specimen = new Specimen(module, index, size, 16);
  const fields = type.leaves.map(({ path, carrier }, leaf): Field => {
    const layout = layoutOf(carrier);
    return {
      name: path,
      type: layout,
      offset: specimen.locate(leaf, carrier === "bool").first / 8,
      size: layout.size,
    };
  });
  return placedRecord({
    kind: "struct",
    name: type.name,
    size,
    align: 1,
    alignInferred: true,
    fields,
  });
}

/** `own` is the module's idea of the type, which says how far its probes may reach. */
export function probeType(
  { module, index, type }: Probed,
  layout: AnyRecord,
  own: Layout,
): Omit<TypeReport, "name" | "layout"> {
  const size = module.size(index);
  const specimen = new Specimen(
    module,
    index,
    Math.max(size, reach(layout), reach(own)),
    Math.max(layout.align, own.align),
  );
  const heap = attach(module.memory);
  const mismatches: Mismatch[] = [];
  let [probedFields, roundTrips] = [0, 0];

  type.leaves.forEach(({ path, carrier }, leaf) => {
    // A field that only one side has is reported by the comparison of layouts.
    const field = findLeaf(layout, path);
    if (!field) return;
    probedFields++;
    const misplaced = checkPlace(
      layout.name,
      field,
      specimen.locate(leaf, carrier === "bool"),
      carrier,
    );
    if (misplaced) return void mismatches.push(misplaced);
    if (!carries(carrier, field.type)) return;
    const { count, failure } = roundTrip(
      layout.name,
      specimen,
      leaf,
      hostLeaf(heap, layout, specimen.base, field),
    );
    roundTrips += count;
    if (failure) mismatches.push(failure);
  });
  if (size !== layout.size)
    mismatches.push(mismatch("size", { type: layout.name }, layout.size, size));
  return { probedFields, roundTrips, mismatches };
}

function checkPlace(
  type: string,
  field: Field,
  seen: BitSpan,
  carrier: Carrier,
): Mismatch | undefined {
  const where = { type, field: field.name };
  if (seen.first !== startBit(field)) {
    return mismatch(
      "offset",
      where,
      offsetOfBit(startBit(field)),
      Number.isNaN(seen.first) ? "nowhere" : offsetOfBit(seen.first),
    );
  }
  const isWhole = seen.count === bitCount(field) || carrier === "bool";
  return isWhole
    ? undefined
    : mismatch("type", where, `${bitCount(field)} bits wide`, `${seen.count} bits wide`);
}

/** Whether both sides give the bits one meaning. They may not, as with a big-endian definition. */
function carries(carrier: Carrier, type: Layout): boolean {
  const [own, other] = [layoutOf(carrier), type].map((each) => (scalarBehind(each) ?? each).name);
  return own === other;
}

function layoutOf(carrier: Carrier): Layout {
  return carrier === "pointer" ? pointer() : (scalarNamed(carrier) ?? v128);
}

/** Probes use two elements of a flexible array, however deeply it is nested. */
const reach: (type: Layout) => number = oncePerType((type) => {
  const tail = flexibleField(type);
  if (tail) return Math.max(type.size, tail.offset + 2 * reach(tail.type.element));
  if (type.kind === "array") return type.size - type.element.size + reach(type.element);
  const fields = type.kind === "struct" || type.kind === "union" ? type.fields : [];
  return fields.reduce(
    (end, field) => Math.max(end, field.bits ? 0 : field.offset + reach(field.type)),
    type.size,
  );
});
