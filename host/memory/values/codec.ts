// The codec of any layout: compound values are taken apart here, down to the leaf codecs.

import { CastError } from "../../errors.js";
import { flexibleField, namedFields } from "../../layout/fields.js";
import {
  isRecord,
  type AnyRecord,
  type ArrayLayout,
  type Field,
  type Layout,
  type TaggedLayout,
  type Variant,
} from "../../layout/model.js";
import { placedRecord } from "../../layout/records.js";
import { scalarBehind } from "../../layout/scalars.js";
import { dataOf } from "../any-bytes.js";
import { fieldsCodec } from "./fields-codec.js";
import { charsCodec, opaqueCodec, pointerCodec } from "./leaf-codecs.js";
import { PLACE, isReference, bytesAt } from "../place.js";
import type { Fields } from "./plain-values.js";
import { refuseValue, within } from "./refusals.js";
import { bitFieldCodec, scalarCodec, type Codec } from "./scalar-codec.js";
import { bytesIn } from "../scratch.js";
import { elementBytes, isSameType } from "./typed-arrays.js";
import { unionCodec, unionsIn } from "./union-codec.js";
import { checkPartCount, hasTooManyParts } from "../value-count.js";

const strictCodecs = /* @__PURE__ */ new WeakMap<Layout, Codec>();
const lenientCodecs = /* @__PURE__ */ new WeakMap<Layout, Codec>();

/**
 * `lenient` is for the members of a union, where all but one may hold another's bytes: reading
 * them must not throw.
 */
export function codecOf(type: Layout, lenient = false): Codec {
  const codecs = lenient ? lenientCodecs : strictCodecs;
  let codec = codecs.get(type);
  if (!codec) codecs.set(type, (codec = makeCodec(type, labelOf(type), lenient)));
  return codec;
}

/** An array goes without its dimensions, since errors add the index. */
function labelOf(type: Layout): string {
  return type.kind === "array" ? type.name.replace(/(\[\d*\])+$/, "") : type.name;
}

/** The codec of one field, at the field's own offset. Its errors name the field. */
export function fieldCodec(parent: string, field: Field, lenient = false): Codec {
  const label = `${parent}.${field.name}`;
  const codec = memberCodec(field, label, lenient);
  if (!hasOwnName(field.type)) return codec;
  return {
    load: codec.load,
    store(data, at, value, destination) {
      try {
        codec.store(data, at, value, destination);
      } catch (error) {
        throw within(error, label, "");
      }
    },
  };
}

function memberCodec({ type, bits }: Field, label: string, lenient: boolean): Codec {
  return bits ? bitFieldCodec(scalarBehind(type)!, bits, label) : partCodec(type, label, lenient);
}

/** The codec of any part of a union's member, where a flexible array has no room. */
function overlaidCodec(field: Field): Codec {
  const { type, bits } = field;
  if (type.kind === "array" && type.flexible) return codecOf({ ...type, flexible: false }, true);
  return bits || flexibleField(type) ? memberCodec(field, type.name, true) : codecOf(type, true);
}

/** Such a type has one codec wherever it is used, so that shared members cost nothing more. */
function hasOwnName(type: Layout): boolean {
  return isRecord(type) || type.kind === "tagged";
}

/** The codec of a value whose errors call it `label`, unless its type has a name of its own. */
export function partCodec(type: Layout, label: string, lenient: boolean): Codec {
  if (!hasOwnName(type)) return makeCodec(type, label, lenient);
  const codec = codecOf(type, lenient);
  const tail = flexibleField(type);
  if (!tail) return codec;
  return {
    load: codec.load,
    store(data, at, value, destination) {
      const elements = (value as Fields | null | undefined)?.[tail.name];
      if (lengthOf(elements)) {
        const error = refuseValue(elements, tail.name, "no elements, as it is nested");
        throw within(error, label, `.${tail.name}`);
      }
      codec.store(data, at, value, destination);
    },
  };
}

function makeCodec(type: Layout, label: string, lenient: boolean): Codec {
  const codec = codecByKind(type, label, lenient);
  return hasTooManyParts(type) ? { ...codec, load: () => checkPartCount(type) } : codec;
}

function codecByKind(type: Layout, label: string, lenient: boolean): Codec {
  switch (type.kind) {
    case "scalar":
      return scalarCodec(type, label);
    case "enum":
      return scalarCodec(type.base, label);
    case "pointer":
      return pointerCodec(type, label);
    case "chars":
      return charsCodec(type, label, lenient);
    case "opaque":
      return opaqueCodec(type, label);
    case "array":
      return arrayCodec(type, label, lenient);
    case "struct":
    case "union":
      return recordCodec(type, lenient);
    case "tagged":
      return taggedCodec(type, lenient);
  }
}

export function lengthOf(value: unknown): number | undefined {
  const length =
    typeof value === "object" ? (value as ArrayLike<unknown> | null)?.length : undefined;
  return Number.isInteger(length) && length! >= 0 ? length : undefined;
}

/** A flexible array stores as many elements as it is given, so its caller makes room first. */
function arrayCodec(
  { element, length, flexible }: ArrayLayout,
  label: string,
  lenient: boolean,
): Codec {
  const { load, store } = partCodec(element, label, lenient);
  return {
    load(data, at) {
      const values = new Array<unknown>(length);
      for (let i = 0; i < length; i++) values[i] = load(data, at + i * element.size);
      return values;
    },
    store(data, at, values, destination) {
      const given = lengthOf(values);
      if (given === undefined || (given > length && !flexible)) {
        throw refuseValue(values, label, flexible ? "an array" : `an array of at most ${length}`);
      }
      // A typed array whose memory has grown looks empty.
      if (given === 0 && ArrayBuffer.isView(values)) dataOf(values);
      const bytes = elementBytes(element, values);
      if (bytes) return bytesIn(data, at, bytes.length).set(bytes);
      let i = 0;
      try {
        for (; i < given; i++)
          store(data, at + i * element.size, (values as ArrayLike<unknown>)[i], destination);
      } catch (error) {
        throw within(error, label, `[${i}]`);
      }
    },
  };
}

function recordCodec(type: AnyRecord, lenient: boolean): Codec {
  const unions = unionsIn(type);
  const overlapping = new Set(unions.flatMap(({ fields }) => fields.map(({ name }) => name)));
  const slots = namedFields(type.fields).map((field) => ({
    ...field,
    codec: memberCodec(field, field.name, lenient || overlapping.has(field.name)),
  }));
  const codec = fieldsCodec(type.name, slots, (data, at, value) => {
    if (!isReference(value)) throw refuseValue(value, type.name, "an object");
    // Copied as bytes, which keeps NaN payloads and whichever member a union holds.
    const place = value[PLACE]();
    if (place.length !== undefined || !isSameType(place.type, type)) {
      throw refuseValue(value, type.name, `a view of ${type.name}, not of ${place.type.name}`);
    }
    bytesIn(data, at, type.size).set(bytesAt(place));
  });
  return unions.length > 0 ? unionCodec(type, unions, codec, overlaidCodec) : codec;
}

/** The variant that the bytes hold. */
export function variantAt(type: TaggedLayout<unknown>, data: DataView, at: number): Variant {
  const tag = codecOf(type.tag.type).load(data, at + type.tag.offset) as number | bigint;
  const variant = type.variants.find(({ discriminant }) => discriminant === tag);
  if (variant) return variant;
  const known = type.variants
    .map(({ name, discriminant }) => `${name} = ${discriminant}`)
    .join(", ");
  throw new CastError(
    "INVALID_BITS",
    `${type.name} has no variant with tag ${tag}: it has ${known}`,
    { type: type.name, value: tag },
  );
}

function taggedCodec(type: TaggedLayout<unknown>, lenient: boolean): Codec {
  const tagCodec = codecOf(type.tag.type);
  const bodies = new Map(
    type.variants.map((variant) => {
      const body = recordCodec(
        placedRecord({
          kind: "struct",
          name: `${type.name}.${variant.name}`,
          size: type.size,
          align: type.align,
          fields: variant.fields,
        }),
        lenient,
      );
      return [variant.name, { ...body, discriminant: variant.discriminant }];
    }),
  );
  return {
    load(data, at) {
      try {
        const { name } = variantAt(type, data, at);
        return { tag: name, ...(bodies.get(name)!.load(data, at) as Fields) };
      } catch (error) {
        if (lenient) return undefined;
        throw error;
      }
    },
    store(data, at, value, destination) {
      const { tag, ...fields } = (value ?? {}) as Fields;
      const body = bodies.get(tag as string);
      if (!body) {
        const error = refuseValue(tag, "tag", `one of ${[...bodies.keys()].join(", ")}`);
        throw within(error, type.name, ".tag");
      }
      // The bytes of the previous variant must not show through as fields of this one.
      bytesIn(data, at, type.size).fill(0);
      tagCodec.store(data, at + type.tag.offset, body.discriminant);
      body.store(data, at, fields, destination);
    },
  };
}
