// Joins the codecs of a record's fields into the codec of the record.

import { generatedCodec, type Exceptions, type Slot } from "./generated-codec.js";
import { givesField, isLiteral, mayHoldFields, type Fields } from "./plain-values.js";
import { refuseValue, unknownField, within } from "./refusals.js";
import type { Codec } from "./scalar-codec.js";

/** `storeOther` is given whatever is not an object, and any array or view. */
export function fieldsCodec(
  label: string,
  slots: readonly Slot[],
  storeOther: Codec["store"],
): Codec {
  const blame = (error: unknown, name: string): unknown => within(error, label, `.${name}`);
  const exceptions: Exceptions = {
    storeOther,
    blame,
    storeInherited(data, at, fields, destination) {
      if (isLiteral(fields)) return;
      const present = slots.filter(({ name }) => givesField(fields, name));
      if (present.length === 0)
        throw refuseValue(fields, label, "an object with some of its fields");
      for (const { name, offset, codec } of present) {
        if (Object.hasOwn(fields, name)) continue;
        const value = fields[name];
        try {
          codec.store(data, at + offset, value, destination);
        } catch (error) {
          throw blame(error, name);
        }
      }
    },
    refuseKey(key) {
      throw unknownField(
        label,
        key,
        slots.map(({ name }) => name),
      );
    },
  };
  return generatedCodec(slots, exceptions) ?? closureCodec(slots, exceptions);
}

function closureCodec(
  slots: readonly Slot[],
  { storeOther, blame, storeInherited, refuseKey }: Exceptions,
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
    store(data, at, fields, destination) {
      if (!mayHoldFields(fields)) return storeOther(data, at, fields);
      let index = 0;
      for (const key in fields) {
        if (!Object.prototype.hasOwnProperty.call(fields, key)) continue;
        // Keys usually come in the order of the fields.
        const next = parts[index++];
        const { offset, store } =
          next?.name === key ? next : (partsByName.get(key) ?? refuseKey(key));
        const value = fields[key];
        try {
          store(data, at + offset, value, destination);
        } catch (error) {
          throw blame(error, key);
        }
      }
      if (index < parts.length) storeInherited(data, at, fields, destination);
    },
  };
}
