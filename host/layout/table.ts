// Layouts as JSON. Types refer to each other by position in one list, so that shared and
// self-referential types are stored once. This is a stored format: see docs/layout-section.md.

import { array, chars } from "./arrays.js";
import { MAX_DEPTH, checkAlignment, checkCount, invalidLayout, isCount } from "./limits.js";
import { maxBitWidth } from "./members.js";
import {
  isRecord,
  type BitRange,
  type Field,
  type Layout,
  type PointerLayout,
  type ScalarLayout,
} from "./model.js";
import { makePointer } from "./pointers.js";
import { withAlignment } from "./realign.js";
import { placedRecord } from "./records.js";
import { placeBits } from "./rules.js";
import { bigEndian, enumeration, integerValue, isInteger, opaque, scalarNamed } from "./scalars.js";

interface StoredField {
  name: string;
  type: number;
  offset: number;
  bits?: BitRange;
}
interface StoredVariant {
  name: string;
  discriminant: string;
  fields: StoredField[];
}
interface StoredSize {
  name: string;
  size: number;
  align: number;
  alignInferred?: true;
}

type StoredType =
  | { kind: "scalar"; name: string; bigEndian?: true }
  | {
      kind: "enum";
      name: string;
      base: number;
      values: [string, string][];
      open: boolean;
      align?: number;
    }
  | { kind: "pointer"; to: PointerLayout["to"]; size: number; target: number | null }
  | { kind: "array"; element: number; length: number | null }
  | { kind: "chars"; size: number }
  | ({ kind: "opaque"; reason: string } & StoredSize)
  | ({ kind: "struct" | "union"; fields: StoredField[]; indirect?: true } & StoredSize)
  | ({ kind: "tagged"; tag: StoredField; variants: StoredVariant[] } & StoredSize);

export interface TypeTable {
  readonly types: StoredType[];
  /** The positions of the types that the table was made from. */
  readonly roots: number[];
}

export function toTable(roots: readonly Layout[]): TypeTable {
  const positions = new Map<Layout, number>();
  const refer = (type: Layout): number => {
    if (!positions.has(type)) positions.set(type, positions.size);
    return positions.get(type)!;
  };
  const table: TypeTable = { roots: roots.map(refer), types: [] };
  // The loop also visits the types that storing adds to the map.
  for (const type of positions.keys()) table.types.push(store(type, refer));
  return table;
}

function store(type: Layout, refer: (type: Layout) => number): StoredType {
  const { name, size, align } = type;
  const storeField = ({ name, type, offset, bits }: Field): StoredField => ({
    name,
    type: refer(type),
    offset,
    bits,
  });
  switch (type.kind) {
    case "scalar":
      return type.bigEndian
        ? { kind: "scalar", name: name.replace(/be$/, ""), bigEndian: true }
        : { kind: "scalar", name };
    case "enum": {
      const values = Object.entries(type.values).map(([key, value]): [string, string] => [
        key,
        String(value),
      ]);
      return {
        kind: "enum",
        name,
        base: refer(type.base),
        values,
        open: type.open,
        ...(align !== type.base.align && { align }),
      };
    }
    case "pointer":
      return { kind: "pointer", to: type.to, size, target: type.target && refer(type.target) };
    case "array":
      return {
        kind: "array",
        element: refer(type.element),
        length: type.flexible ? null : type.length,
      };
    case "chars":
      return { kind: "chars", size };
    case "opaque":
      return { kind: "opaque", name, size, align, reason: type.reason };
    case "struct":
    case "union": {
      const { kind, alignInferred, indirect } = type;
      const fields = type.fields.map(storeField);
      return { kind, name, size, align, alignInferred, indirect, fields };
    }
    case "tagged": {
      const variants = type.variants.map((variant) => ({
        name: variant.name,
        discriminant: String(variant.discriminant),
        fields: variant.fields.map(storeField),
      }));
      const { alignInferred } = type;
      return {
        kind: "tagged",
        name,
        size,
        align,
        alignInferred,
        tag: storeField(type.tag),
        variants,
      };
    }
  }
}

/** The root types of a table. The table may come from anywhere, so all of it is checked. */
export function fromTable(table: TypeTable): Layout[] {
  const built = new Map<number, { type: Layout; depth: number }>();
  const path: { position: number; depth: number }[] = [];

  function resolve(position: number): Layout {
    const entry = built.get(position) ?? build(position);
    const parent = path.at(-1);
    if (parent) parent.depth = Math.max(parent.depth, entry.depth + 1);
    if (entry.depth > MAX_DEPTH) throw tooDeep();
    return entry.type;
  }

  function build(position: number): { type: Layout; depth: number } {
    const stored = isCount(position) ? table.types[position] : undefined;
    if (!stored) throw invalidLayout(`there is no type ${position}`);
    if (path.some((step) => step.position === position))
      throw invalidLayout(`type ${position} contains itself`);
    if (path.length > MAX_DEPTH) throw tooDeep();
    path.push({ position, depth: 0 });
    const entry = { type: load(stored, resolve), depth: path.pop()!.depth };
    built.set(position, entry);
    return entry;
  }

  const all = table.types.map((_, position) => resolve(position));
  // Pointers resolve on first use; a bad one should fail now.
  for (const type of all) if (type.kind === "pointer") void type.target;
  return table.roots.map(resolve);
}

function tooDeep(): Error {
  return invalidLayout(`types nest more than ${MAX_DEPTH} deep`);
}

function load(stored: StoredType, resolve: (position: number) => Layout): Layout {
  switch (stored.kind) {
    case "scalar": {
      const scalar = scalarNamed(stored.name);
      if (!scalar) throw invalidLayout(`there is no scalar ${stored.name}`);
      return stored.bigEndian ? bigEndian(scalar) : scalar;
    }
    case "enum": {
      const values = Object.fromEntries(stored.values.map(([key, value]) => [key, BigInt(value)]));
      const base = resolve(stored.base) as ScalarLayout<number | bigint>;
      const type = enumeration(String(stored.name), base, values, { open: stored.open });
      return stored.align === undefined ? type : withAlignment(type, stored.align);
    }
    case "pointer": {
      const { to, size, target } = stored;
      if (![4, 8].includes(size) || !["data", "string", "function"].includes(to)) {
        throw invalidLayout(`there is no ${size}-byte pointer to ${to}`);
      }
      return makePointer(to, size, target === null ? null : () => resolve(target));
    }
    case "array":
      return array(resolve(stored.element), stored.length ?? undefined);
    case "chars":
      return chars(stored.size);
    case "opaque":
      return opaque(String(stored.name), stored.size, stored.align, String(stored.reason));
    case "struct":
    case "union": {
      const fields = stored.fields.map((field) => loadField(field, stored, resolve));
      const passing = stored.indirect && { indirect: true as const };
      return placedRecord({ kind: stored.kind, ...loadSize(stored), ...passing, fields });
    }
    case "tagged": {
      const tag = loadField(stored.tag, stored, resolve);
      const tagType = tag.type;
      if (!isInteger(tagType)) throw invalidLayout(`the tag of ${stored.name} is not an integer`);
      const variants = stored.variants.map((variant) => ({
        name: String(variant.name),
        discriminant: integerValue(tagType, BigInt(variant.discriminant)),
        fields: variant.fields.map((field) => loadField(field, stored, resolve)),
      }));
      return { kind: "tagged", ...loadSize(stored), tag, variants };
    }
    default:
      throw invalidLayout(`there is no kind of type called ${(stored as StoredType).kind}`);
  }
}

function loadSize({ name, size, align, alignInferred }: StoredSize): StoredSize {
  checkCount(size, `the size of ${name}`);
  checkAlignment(align, `the alignment of ${name}`);
  return { name: String(name), size, align, ...(alignInferred && { alignInferred: true }) };
}

function loadField(
  stored: StoredField,
  parent: StoredSize,
  resolve: (position: number) => Layout,
): Field {
  const { name, offset, bits } = stored;
  const type = resolve(stored.type);
  const label = `${parent.name}.${name}`;
  if (typeof name !== "string" || (name === "" && !isRecord(type))) {
    throw invalidLayout(`${parent.name} has a field without a name`);
  }
  checkCount(offset, `the offset of ${label}`);
  if (
    bits &&
    !(
      isCount(bits.offset) &&
      isCount(bits.width) &&
      bits.width > 0 &&
      bits.width <= maxBitWidth(type)
    )
  ) {
    throw invalidLayout(`${label} is not a valid bit-field`);
  }
  const place = bits
    ? placeBits(offset * 8 + bits.offset, bits.width)
    : { offset, size: type.size };
  if (place.offset + place.size > parent.size)
    throw invalidLayout(`${label} ends after ${parent.name} does`);
  return { name, type, ...place };
}
