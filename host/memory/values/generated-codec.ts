// The codec of one struct or union as source text: a constructor to load, and a switch to store.
// Only numbers that fit are handled in it. All else goes to the field's own codec, so the results
// and the errors are those of the closures in fields-codec.ts.

import type { Field } from "../../layout/model.js";
import { scalarBehind } from "../../layout/scalars.js";
import {
  fitsSource,
  generate,
  holdsNoFieldsSource,
  isSafeName,
  methodOf,
} from "../generation/generate.js";
import type { LinearMemory } from "../linear-memory.js";
import { PLACE } from "../place.js";
import type { Fields } from "./plain-values.js";
import type { Codec } from "./scalar-codec.js";

export interface Slot extends Field {
  readonly codec: Codec;
}

/** What a record's codec does when a value is not simply its fields. */
export interface Exceptions {
  /** Stores a value that is not an object, or is an array or a view. */
  readonly storeOther: Codec["store"];
  /** The error of a field, as one of the record. */
  readonly blame: (error: unknown, name: string) => unknown;
  /** Stores what an instance of a class has as getters, and not as its own properties. */
  readonly storeInherited: (
    data: DataView,
    at: number,
    fields: Fields,
    destination?: LinearMemory,
  ) => void;
  readonly refuseKey: (key: string) => never;
}

/** A store compares each key with the names in turn, which a map soon beats. */
const MAX_FIELDS = 64;

export function generatedCodec(slots: readonly Slot[], exceptions: Exceptions): Codec | undefined {
  if (slots.length > MAX_FIELDS || !slots.every(({ name }) => isSafeName(name))) return undefined;
  const bindings: Record<string, unknown> = { ...exceptions, PLACE };
  const [loads, stores]: [string[], string[]] = [[], []];
  slots.forEach((slot, id) => {
    Object.assign(bindings, { [`load${id}`]: slot.codec.load, [`store${id}`]: slot.codec.store });
    const [load, store] = sourcesOf(slot, id);
    loads.push(`this.${slot.name} = ${load};`);
    stores.push(`case "${slot.name}": { const value = fields.${slot.name}; ${store} break; }`);
  });
  // The values are plain objects, but not from a literal: once V8 has seen a literal's objects kept,
  // it makes them in the old generation, at twenty times the cost.
  return generate(
    bindings,
    `function Value(data, at) { ${loads.join("\n")} }
    Value.prototype = Object.prototype;
    return {
      load: (data, at) => new Value(data, at),
      store(data, at, fields, destination) {
        if (${holdsNoFieldsSource("fields")}) return storeOther(data, at, fields);
        let given = 0;
        for (const key in fields) {
          if (!Object.prototype.hasOwnProperty.call(fields, key)) continue;
          switch (key) { ${stores.join("\n")} default: refuseKey(key); }
          given++;
        }
        if (given < ${slots.length} && Object.getPrototypeOf(fields) !== Object.prototype) storeInherited(data, at, fields, destination);
      },
    };`,
  );
}

function sourcesOf({ type, offset, bits }: Slot, id: number): [load: string, store: string] {
  const at = `at + ${Number(offset)}`;
  const store = `try { store${id}(data, ${at}, value, destination); } catch (error) { throw blame(error, key); }`;
  const scalar = scalarBehind(type);
  const method = scalar && methodOf(scalar);
  if (bits || !method) return [`load${id}(data, ${at})`, store];
  const isLittle = !scalar.bigEndian;
  return [
    `data.get${method}(${at}, ${isLittle})`,
    `if (${fitsSource(scalar)}) data.set${method}(${at}, value, ${isLittle}); else ${store}`,
  ];
}
