// A typed value taken apart in place. Nothing is listed until it is asked for, so an array of a
// million elements costs what an array of one does.

import type { Field, Layout } from "../../index.js";
import { namedFields } from "../../layout/fields.js";
import { isRecord, type BitRange } from "../../layout/model.js";
import { dataOf } from "../../memory/values/bytes.js";
import { fieldCodec } from "../../memory/values/codec.js";
import type { Typed } from "../../snapshot/analysis/block-type.js";

export interface Part extends Typed {
  readonly name: string;
  /** From the root, as `Rect.origin.x`. */
  readonly path: string;
  readonly size: number;
  readonly bits?: BitRange | undefined;
}

export interface Children {
  readonly count: number;
  at(index: number): Part;
}

export function rootPart({ address, type }: Typed): Part {
  return { address, type, name: type.name, path: type.name, size: type.size };
}

export function holds({ address, size }: Pick<Part, "address" | "size">, byte: number): boolean {
  return byte >= address && byte < address + size;
}

/** Undefined for a value with no parts. A tagged union has its tag and the variant that it names. */
export function childrenOf(parent: Part, memory: Uint8Array): Children | undefined {
  const { type, address, path } = parent;
  if (type.kind === "array") {
    const { element } = type;
    const { size } = element;
    return {
      count: type.length,
      at: (i) => ({
        type: element,
        size,
        name: `[${i}]`,
        path: `${path}[${i}]`,
        address: address + i * size,
      }),
    };
  }
  const partOf = ({ offset, ...field }: Field): Part => {
    return { ...field, address: address + offset, path: `${path}.${field.name}` };
  };
  let fields: readonly Field[];
  if (isRecord(type)) fields = type.fields;
  else if (type.kind === "tagged") {
    const tag = readPart(partOf(type.tag), memory);
    fields = [type.tag, ...(type.variants.find((each) => each.discriminant === tag)?.fields ?? [])];
  } else return undefined;
  const named = namedFields(fields);
  return { count: named.length, at: (index) => partOf(named[index]!) };
}

/** The parts that hold a byte, outermost first. If the last has children, the byte is padding. */
export function partsAt(root: Part, byte: number, memory: Uint8Array): Part[] {
  const parts = [root];
  for (;;) {
    const parent = parts.at(-1);
    const children = childrenOf(parent, memory);
    if (!children) return parts;
    const candidates =
      parent.type.kind === "array"
        ? [children.at(Math.floor((byte - parent.address) / parent.type.element.size))]
        : Array.from({ length: children.count }, (_, index) => children.at(index));
    const child = candidates.find((each) => holds(each, byte));
    if (!child) return parts;
    parts.push(child);
  }
}

export function isCompound({ kind }: Layout): boolean {
  return kind === "struct" || kind === "union" || kind === "tagged" || kind === "array";
}

/** The value of a part with no children. Undefined if it runs off the end of the memory. */
export function readPart(part: Part, memory: Uint8Array): unknown {
  if (part.address + part.size > memory.length) return undefined;
  return fieldCodec("", { ...part, offset: 0 }, true).load(dataOf(memory), part.address);
}

/** The bytes that a part would have with this value. A bit-field keeps its neighbours' bits. */
export function bytesWith(part: Part, value: unknown, memory: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(part.size);
  bytes.set(memory.subarray(part.address, part.address + part.size));
  const parent = part.path.slice(0, -part.name.length).replace(/\.$/, "");
  fieldCodec(parent || "value", { ...part, offset: 0 }).store(dataOf(bytes), 0, value);
  return bytes;
}
