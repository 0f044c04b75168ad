// Layouts as JSON. Types refer to each other by position in one list, so that shared and
// self-referential types are stored once. This is a stored format: see docs/layout-section.md.

import { show } from "../phrases.js";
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
import { readOnly } from "./read-only.js";
import { withAlignment } from "./realign.js";
import { declaredPassing, placedRecord } from "./records.js";
import { placeBits } from "./rules.js";
import { bigEndian, enumeration, integerValue, isInteger, opaque, scalarNamed } from "./scalars.js";
import { storedInteger, storedList, storedObject, storedObjects, storedText } from "./stored.js";

/** Anonymous members that share a type can double a record's fields at each level. */
const MAX_LIFTED_FIELDS = 100_000;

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
  | ({
      kind: "struct" | "union";
      fields: StoredField[];
      indirect?: true;
      passedAs?: string;
    } & StoredSize)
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
      const passedAs = type.passedAs && { passedAs: type.passedAs.name };
      return { kind, name, size, align, alignInferred, indirect, ...passedAs, fields };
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
  const types = storedObjects(table.types, "the types");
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
    const stored = isCount(position) ? types[position] : undefined;
    if (!stored) throw invalidLayout(`there is no type ${show(position)}`);
    if (path.some((step) => step.position === position))
      throw invalidLayout(`type ${position} contains itself`);
    if (path.length > MAX_DEPTH) throw tooDeep();
    path.push({ position, depth: 0 });
    const entry = { type: load(stored, resolve), depth: path.pop()!.depth };
    built.set(position, entry);
    return entry;
  }

  const all = types.map((_, position) => resolve(position));
  // Pointers resolve on first use; a bad one should fail now.
  for (const type of all) if (type.kind === "pointer") void type.target;
  return storedList(table.roots, "the roots").map(resolve);
}

function tooDeep(): Error {
  return invalidLayout(`types nest more than ${MAX_DEPTH} deep`);
}

function load(stored: StoredType, resolve: (position: number) => Layout): Layout {
  switch (stored.kind) {
    case "scalar": {
      const scalar = scalarNamed(stored.name);
      if (!scalar) throw invalidLayout(`there is no scalar ${show(stored.name)}`);
      return stored.bigEndian ? bigEndian(scalar) : scalar;
    }
    case "enum": {
      const name = storedText(stored.name, "an enum's name");
      const pairs = storedList(stored.values, `the values of ${name}`).map((pair) => {
        const [key, value] = storedList(pair, `the name and number of a value of ${name}`);
        const label = storedText(key, `the name of a value of ${name}`);
        return [label, storedInteger(value, `${name}.${label}`)] as const;
      });
      const base = resolve(stored.base) as ScalarLayout<number | bigint>;
      const type = enumeration(name, base, Object.fromEntries(pairs), {
        open: stored.open === true,
      });
      return stored.align === undefined ? type : withAlignment(type, stored.align);
    }
    case "pointer": {
      const { to, size, target } = stored;
      if (![4, 8].includes(size) || !["data", "string", "function"].includes(to)) {
        throw invalidLayout(`there is no pointer of size ${show(size)} to ${show(to)}`);
      }
      return makePointer(to, size, target === null ? null : () => resolve(target));
    }
    case "array":
      checkCount(stored.length ?? 0, "the length of an array");
      return array(resolve(stored.element), stored.length ?? undefined);
    case "chars":
      return chars(stored.size);
    case "opaque": {
      const { name, size, align } = loadSize(stored);
      return opaque(name, size, align, storedText(stored.reason, `the reason for ${name}`));
    }
    case "struct":
    case "union": {
      const sized = loadSize(stored);
      const fields = loadFields(stored.fields, sized, resolve);
      const passedAs = scalarNamed(storedText(stored.passedAs ?? "", `passedAs of ${sized.name}`));
      const indirect = stored.indirect === true;
      const passing = declaredPassing(sized.name, sized.size, { indirect, passedAs });
      return placedRecord({ kind: stored.kind, ...sized, ...passing, fields });
    }
    case "tagged": {
      const sized = loadSize(stored);
      const tag = loadField(storedObject(stored.tag, `the tag of ${sized.name}`), sized, resolve);
      const tagType = tag.type;
      if (!isInteger(tagType)) throw invalidLayout(`the tag of ${stored.name} is not an integer`);
      const variants = storedObjects(stored.variants, `the variants of ${sized.name}`).map(
        (variant) => {
          const name = storedText(variant.name, `the name of a variant of ${sized.name}`);
          const value = storedInteger(variant.discriminant, `the discriminant of ${name}`);
          const fields = loadFields(variant.fields, sized, resolve);
          return { name, discriminant: integerValue(tagType, value), fields };
        },
      );
      return readOnly({ kind: "tagged", ...sized, tag, variants });
    }
    default:
      throw invalidLayout(`there is no kind of type called ${show((stored as StoredType).kind)}`);
  }
}

function loadSize({ name, size, align, alignInferred }: StoredSize): StoredSize {
  storedText(name, "a type's name");
  checkCount(size, `the size of ${name}`);
  checkAlignment(align, `the alignment of ${name}`);
  return { name, size, align, ...(alignInferred && { alignInferred: true }) };
}

function loadFields(
  stored: readonly StoredField[],
  parent: StoredSize,
  resolve: (position: number) => Layout,
): Field[] {
  const fields = storedObjects(stored, `the fields of ${parent.name}`).map((field) =>
    loadField(field, parent, resolve),
  );
  // The loop also visits what it adds.
  const reached = [...fields];
  for (const { name, type } of reached) {
    if (name === "" && isRecord(type)) for (const field of type.fields) reached.push(field);
    if (reached.length - fields.length > MAX_LIFTED_FIELDS)
      throw invalidLayout(`${parent.name} has too many fields in anonymous members`);
  }
  return fields;
}

function loadField(
  stored: StoredField,
  parent: StoredSize,
  resolve: (position: number) => Layout,
): Field {
  const { name, offset, bits } = stored;
  const type = resolve(stored.type);
  if (typeof name !== "string" || (name === "" && !isRecord(type))) {
    throw invalidLayout(`${parent.name} has a field without a name`);
  }
  const label = `${parent.name}.${name}`;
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
