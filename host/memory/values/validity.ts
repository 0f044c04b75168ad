// Whether bytes are a value of a type. Most types accept any bytes; bools, closed enums and
// tagged unions do not. A union is always valid, since any member may be the one in use.

import { CastError } from "../../errors.js";
import type { Field, Layout } from "../../layout/model.js";
import { codecOf, fieldCodec, variantAt } from "./codec.js";

const fallible = /* @__PURE__ */ new WeakMap<Layout, boolean>();

export function hasInvalidBits(type: Layout): boolean {
  // Types without bytes can be nested to any number, at no cost in size.
  if (type.size === 0) return false;
  let known = fallible.get(type);
  if (known === undefined) {
    known =
      type.kind === "tagged" ||
      (type.kind === "scalar" && type.encoding === "bool") ||
      (type.kind === "enum" && !type.open) ||
      (type.kind === "array" && hasInvalidBits(type.element)) ||
      (type.kind === "struct" && type.fields.some((field) => hasInvalidBits(field.type)));
    fallible.set(type, known);
  }
  return known;
}

/** Throws a CastError that names the first invalid part. */
export function checkValid(type: Layout, data: DataView, at: number, path = type.name): void {
  if (!hasInvalidBits(type)) return;
  if (type.kind === "scalar") {
    const byte = data.getUint8(at);
    if (byte > 1) throw invalidBits(path, byte, "a bool is 0 or 1");
  } else if (type.kind === "enum") {
    checkNamed(type, codecOf(type).load(data, at), path);
  } else if (type.kind === "array") {
    checkElements(type.element, type.length, data, at, path);
  } else if (type.kind === "struct") {
    checkFields(type.fields, data, at, path);
  } else if (type.kind === "tagged") {
    checkFields(variantAt(type, data, at).fields, data, at, path);
  }
}

export function checkElements(
  element: Layout,
  length: number,
  data: DataView,
  at: number,
  path: string,
): void {
  if (!hasInvalidBits(element)) return;
  for (let i = 0; i < length; i++)
    checkValid(element, data, at + i * element.size, `${path}[${i}]`);
}

function checkFields(fields: readonly Field[], data: DataView, at: number, parent: string): void {
  for (const field of fields) {
    const path = field.name ? `${parent}.${field.name}` : parent;
    if (!field.bits) checkValid(field.type, data, at + field.offset, path);
    else if (field.type.kind === "enum" && !field.type.open) {
      checkNamed(field.type, fieldCodec(parent, field).load(data, at + field.offset), path);
    }
  }
}

function checkNamed(type: Layout & { kind: "enum" }, value: unknown, path: string): void {
  if (Object.values<unknown>(type.values).includes(value)) return;
  throw invalidBits(path, value as number | bigint, `enum ${type.name} has no such value`);
}

function invalidBits(path: string, value: number | bigint, rule: string): CastError {
  return new CastError("INVALID_BITS", `${path} would be ${value}: ${rule}`, { path, value });
}
