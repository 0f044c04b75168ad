import { count, show } from "../phrases.js";
import { isFlexible } from "./arrays.js";
import { fieldAt, namedFields } from "./fields.js";
import { checkAlignment, checkCount, invalidLayout } from "./limits.js";
import { toMember } from "./members.js";
import {
  isRecord,
  type AnyRecord,
  type Field,
  type Member,
  type Members,
  type StructLayout,
  type UnionLayout,
} from "./model.js";
import { readOnly } from "./read-only.js";
import { arrange, type RecordOptions } from "./rules.js";

/**
 * A struct, laid out as clang lays it out for WebAssembly.
 * @example
 * const Point2D = struct("Point2D", { x: f64, y: f64 });
 * const Rect = struct("Rect", { origin: Point2D, width: f64, height: f64 });
 * Rect.offsetOf("origin.y"); // 8
 */
export function struct<M extends Members>(
  name: string,
  members: M,
  options: RecordOptions = {},
): StructLayout<M> {
  return defineRecord("struct", name, listMembers(name, members), options) as StructLayout<M>;
}

/** A union: every member starts at offset 0. The members in a written value must agree. */
export function union<M extends Members>(
  name: string,
  members: M,
  options: RecordOptions = {},
): UnionLayout<M> {
  return defineRecord("union", name, listMembers(name, members), options) as UnionLayout<M>;
}

export type NamedMember = readonly [name: string, member: Member];

export function listMembers(name: string, members: Members): NamedMember[] {
  if (typeof name !== "string") throw invalidLayout(`a type's name comes first, not ${show(name)}`);
  if (typeof members !== "object" || members === null || Array.isArray(members)) {
    throw invalidLayout(`the members of ${name} must be an object, not ${show(members)}`);
  }
  return Object.entries(members).map(([key, type]) => {
    // JavaScript lists keys like "0" first, whatever order they were written in.
    if (/^\d*$/.test(key)) throw invalidLayout(`${name} cannot have a field named "${key}"`);
    return [key, toMember(type, `${name}.${key}`)];
  });
}

export function defineRecord(
  kind: AnyRecord["kind"],
  name: string,
  members: readonly NamedMember[],
  options: RecordOptions,
): AnyRecord {
  checkOptions(name, options);
  members.forEach(([key, { type }], index) => {
    if (isFlexible(type) && (kind === "union" || index < members.length - 1)) {
      throw invalidLayout(
        `${name}.${key} is a flexible array, so it must be the last member of a struct`,
      );
    }
  });
  const { places, size, align } = arrange(
    kind,
    members.map(([, member]) => member),
    options,
  );
  checkCount(size, `the size of ${name}`);
  const fields = members.flatMap(([key, { type, named }], index): Field[] => {
    const isPadding = !named && !isRecord(type);
    return isPadding ? [] : [{ name: named ? key : "", type, ...places[index]! }];
  });
  return placedRecord({ kind, name, size, align, ...declaredPassing(name, size, options), fields });
}

/** The part of a record that says how calls pass it, where that is not by the C rules. */
export function declaredPassing(
  name: string,
  size: number,
  { indirect, passedAs }: RecordOptions,
): Pick<AnyRecord, "indirect" | "passedAs"> {
  if (passedAs === undefined) return indirect ? { indirect: true } : {};
  if (indirect) throw invalidLayout(`${name} cannot be both indirect and passed as a number`);
  if (passedAs?.kind === "scalar" && !passedAs.bigEndian && passedAs.size === size)
    return { passedAs };
  throw invalidLayout(`${name}: passedAs takes a scalar of the same size, ${count(size, "byte")}`);
}

/** A record whose offsets are already known, such as one that a compiler described. */
export function placedRecord(data: Omit<AnyRecord, "offsetOf">): AnyRecord {
  const seen = new Set<string>();
  for (const { name } of namedFields(data.fields)) {
    if (seen.has(name)) throw invalidLayout(`${data.name} has two fields named ${name}`);
    seen.add(name);
  }
  // Not a spread, after which V8 would give each record a hidden class of its own.
  const record = readOnly(Object.assign({}, data) as AnyRecord);
  // Not enumerable, so that a layout stays plain data to JSON and structuredClone.
  return Object.defineProperty(record, "offsetOf", {
    value: (path: string) => fieldAt(record, path).offset,
  });
}

const OPTIONS = ["packed", "pack", "align", "indirect", "passedAs"];

function checkOptions(name: string, options: RecordOptions): void {
  const { packed, pack, align, indirect } = options;
  const misspelt = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (misspelt) throw invalidLayout(`${name}: "${misspelt}" is not one of ${OPTIONS.join(", ")}`);
  if (indirect !== undefined && typeof indirect !== "boolean") {
    throw invalidLayout(`${name}: indirect is true or false, not ${show(indirect)}`);
  }
  if (packed !== undefined && typeof packed !== "boolean") {
    throw invalidLayout(`${name}: packed is true or false; for #pragma pack(n), use { pack: n }`);
  }
  if (pack !== undefined) checkAlignment(pack, `the packing of ${name}`);
  if (align !== undefined) checkAlignment(align, `the alignment of ${name}`);
}
