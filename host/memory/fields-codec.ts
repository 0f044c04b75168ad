// Joins the codecs of a record's fields into the codec of the record.

import { ValueError } from "../errors.js";
import { namedFields } from "../layout/fields.js";
import { isRecord, type AnyRecord, type Field } from "../layout/model.js";
import { show } from "../phrases.js";
import { generatedCodec, type Exceptions, type Fields, type Slot } from "./generated-codec.js";
import { isReference } from "./place.js";
import { refuseValue, type Codec } from "./scalar-codec.js";

type FieldList = Pick<AnyRecord, "kind" | "name" | "fields">;

/** `storeOther` is given whatever is not an object, and any array or view. */
export function fieldsCodec(
  record: FieldList,
  codecFor: (field: Field, overlaps: boolean) => Codec,
  storeOther: Codec["store"],
): Codec {
  const unions = unionsIn(record);
  const overlapping = new Set(unions.flat(2));
  const slots = namedFields(record.fields).map((field) => ({
    ...field,
    codec: codecFor(field, overlapping.has(field.name)),
  }));
  const checkOverlap = (fields: Fields): void =>
    unions.forEach((members) => checkOneMember(record.name, members, fields));
  const exceptions: Exceptions = {
    storeOther,
    checkOverlap: unions.length > 0 ? checkOverlap : undefined,
    storeInherited(data, at, fields) {
      if (!isInstance(fields)) return;
      const present = slots.filter(
        ({ name }) =>
          Object.hasOwn(fields, name) || (name in fields && !(name in Object.prototype)),
      );
      if (present.length === 0)
        throw refuseValue(fields, record.name, "an object with some of its fields");
      checkOverlap(Object.fromEntries(present.map(({ name }) => [name, true])));
      for (const { name, offset, codec } of present)
        if (!Object.hasOwn(fields, name)) codec.store(data, at + offset, fields[name]);
    },
    refuseKey(key) {
      throw unknownField(
        record.name,
        key,
        slots.map(({ name }) => name),
      );
    },
  };
  return generatedCodec(slots, exceptions) ?? closureCodec(slots, exceptions);
}

function closureCodec(
  slots: readonly Slot[],
  { storeOther, checkOverlap, storeInherited, refuseKey }: Exceptions,
): Codec {
  const parts = slots.map(({ name, offset, codec: { load, store } }) => ({
    name,
    offset,
    load,
    store,
  }));
  const partsByName = new Map(parts.map((part) => [part.name, part]));
  // Copied for each value, which then has all its properties from the start, `__proto__` too.
  const blank = Object.fromEntries(parts.map(({ name }) => [name, null]));
  return {
    load(data, at) {
      const fields: Fields = { ...blank };
      for (const { name, offset, load } of parts) fields[name] = load(data, at + offset);
      return fields;
    },
    store(data, at, fields) {
      if (!mayHoldFields(fields)) return storeOther(data, at, fields);
      checkOverlap?.(fields);
      let index = 0;
      for (const key in fields) {
        if (!Object.prototype.hasOwnProperty.call(fields, key)) continue;
        // Keys usually come in the order of the fields.
        const next = parts[index++];
        const { offset, store } =
          next?.name === key ? next : (partsByName.get(key) ?? refuseKey(key));
        store(data, at + offset, fields[key]);
      }
      if (index < parts.length) storeInherited(data, at, fields);
    },
  };
}

/** Not a literal, from this realm or another. */
function isInstance(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype !== null && Object.getPrototypeOf(prototype) !== null;
}

function mayHoldFields(value: unknown): value is Fields {
  return (
    typeof value === "object" && value !== null && !isReference(value) && !Array.isArray(value)
  );
}

/** For the record and its anonymous members that are unions: the names in each of their members. */
function unionsIn(record: FieldList): string[][][] {
  const nested = record.fields.flatMap(({ name, type }) =>
    name === "" && isRecord(type) ? unionsIn(type) : [],
  );
  if (record.kind === "struct") return nested;
  const members = record.fields.map((member) => namedFields([member]).map((field) => field.name));
  return [members, ...nested];
}

function checkOneMember(typeName: string, members: string[][], value: Fields): void {
  const named = members.flatMap((names) => names.find((name) => Object.hasOwn(value, name)) ?? []);
  if (named.length <= 1) return;
  const message = `cannot write ${named.join(" and ")} to ${typeName}: they overlap, so name one of them`;
  throw new ValueError("INVALID_VALUE", message, { target: typeName });
}

export function unknownField(
  typeName: string,
  field: string,
  known: readonly string[],
): ValueError {
  const message = `${typeName} has no field ${show(field)}: it has ${known.join(", ") || "none"}`;
  return new ValueError("UNKNOWN_FIELD", message, { type: typeName, field });
}
