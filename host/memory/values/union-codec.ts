// What a record's codec does about the unions in it: itself, or its anonymous members. Reading gives
// every member, so writing must take them all again, and refuse them only if they disagree.

import { namedFields } from "../../layout/fields.js";
import { isRecord, type AnyRecord, type Field } from "../../layout/model.js";
import { scalarBehind } from "../../layout/scalars.js";
import { storeOverlaid, type Overlay } from "./overlay.js";
import {
  givesField,
  isAmbiguous,
  isSameValue,
  mayHoldFields,
  type Fields,
} from "./plain-values.js";
import type { Codec } from "./scalar-codec.js";
import { bytesIn } from "../scratch.js";
import { checkPartCount } from "../value-count.js";

/** A union that lies in no other union of the record. */
export interface Union {
  readonly type: AnyRecord;
  readonly offset: number;
  /** Its named fields, at offsets from its own start. */
  readonly fields: readonly Field[];
  /** For it and each anonymous union in it: the names in each member. */
  readonly rivals: readonly (readonly string[])[][];
}

/** The bytes of each union in a value that was read, where the value alone does not fix them. */
const origins = /* @__PURE__ */ new WeakMap<Fields, readonly Uint8Array[]>();

export function unionsIn(type: AnyRecord, offset = 0): Union[] {
  if (type.kind === "union")
    return [{ type, offset, fields: namedFields(type.fields), rivals: rivalsIn(type) }];
  return type.fields.flatMap((field) =>
    field.name === "" && isRecord(field.type) ? unionsIn(field.type, offset + field.offset) : [],
  );
}

function rivalsIn(record: AnyRecord): string[][][] {
  const nested = record.fields.flatMap(({ name, type }) =>
    name === "" && isRecord(type) ? rivalsIn(type) : [],
  );
  if (record.kind === "struct") return nested;
  const members = record.fields.map((member) => namedFields([member]).map((field) => field.name));
  return [members, ...nested];
}

/** `codec` handles every field of `record` as though none overlapped. */
export function unionCodec(
  record: AnyRecord,
  unions: readonly Union[],
  codec: Codec,
  codecFor: Overlay["codecFor"],
): Codec {
  const names = namedFields(record.fields).map((field) => field.name);
  return {
    load: rememberingLoad(unions, codec.load),
    store(data, at, value, destination) {
      if (!mayHoldFields(value)) return codec.store(data, at, value, destination);
      const origin = origins.get(value);
      if (!origin && !unions.some((union) => namesRivals(union, value)))
        return codec.store(data, at, value, destination);

      const keys = [...Object.keys(value), ...names.filter((name) => givesField(value, name))];
      const rest = Object.fromEntries([...new Set(keys)].map((key) => [key, value[key]]));
      unions.forEach((union, index) => {
        const { type, offset, fields } = union;
        const target = bytesIn(data, at + offset, type.size);
        let bytes = origin?.[index];
        if (!bytes || !readsAs(union, bytes, rest, codecFor)) {
          if (!namesRivals(union, rest)) return;
          checkPartCount(type);
          bytes = target.slice();
          const overlay = { label: record.name, fields, codecFor };
          storeOverlaid(overlay, new DataView(bytes.buffer), rest, destination);
        }
        target.set(bytes);
        for (const { name } of fields) delete rest[name];
      });
      codec.store(data, at, rest, destination);
    },
  };
}

function rememberingLoad(unions: readonly Union[], load: Codec["load"]): Codec["load"] {
  const watched = unions
    .filter((union) => !isFilledByInteger(union))
    .flatMap((union) => union.fields.map((field) => field.name));
  if (watched.length === 0) return load;
  return (data, at) => {
    const value = load(data, at) as Fields;
    for (const name of watched) {
      if (!isAmbiguous(value[name])) continue;
      const copy = ({ type, offset }: Union): Uint8Array =>
        bytesIn(data, at + offset, type.size).slice();
      origins.set(value, unions.map(copy));
      break;
    }
    return value;
  };
}

/** Such a member fixes every byte, whatever the others lose. */
function isFilledByInteger(union: Union): boolean {
  return union.fields.some(({ type, bits }) => {
    const encoding = scalarBehind(type)?.encoding;
    const isInteger = encoding === "signed" || encoding === "unsigned";
    return isInteger && !bits && type.size === union.type.size;
  });
}

function namesRivals({ rivals }: Union, value: Fields): boolean {
  const isGiven = (member: readonly string[]): boolean =>
    member.some((name) => givesField(value, name));
  return rivals.some((members) => members.findIndex(isGiven) !== members.findLastIndex(isGiven));
}

/** Whether a value still has all the members that these bytes give, unchanged. */
function readsAs(
  { type, fields }: Union,
  bytes: Uint8Array,
  value: Fields,
  codecFor: Overlay["codecFor"],
): boolean {
  if (bytes.length !== type.size) return false;
  const data = new DataView(bytes.buffer);
  return fields.every(
    (field) =>
      Object.hasOwn(value, field.name) &&
      isSameValue(codecFor(field).load(data, field.offset), value[field.name]),
  );
}
