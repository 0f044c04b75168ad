// The value of a macro or an enumerator, as the compiler works it out.

import { isUtf8 } from "node:buffer";
import { littleEndian } from "../binary/dwarf/forms.js";
import type { ConstantDeclaration } from "../layout/declarations.js";
import type { Layout } from "../layout/model.js";
import { answerLine, type Answer } from "./answers.js";
import { NOT_UTF8 } from "./macros.js";

type Value = ConstantDeclaration["value"];

/** An answer starts with these: whether the value is a float of any width, and if so, as a double. */
const DOUBLE_AT = 1;
const VALUE_AT = 9;

export function constantLine(number: number, name: string): string {
  const isFloat = `__builtin_classify_type((${name})) == __builtin_classify_type(0.0)`;
  return answerLine(number, [
    ["__UINT8_TYPE__ linmem_is_float", isFloat],
    ["__typeof__(0.0) linmem_double", `__builtin_choose_expr(${isFloat}, (${name}), 0.0)`],
    [`__typeof__((${name})) linmem_value`, `(${name})`],
  ]);
}

export function readConstant(answer: Answer, type: Layout): { value: Value } | { reason: string } {
  if (answer.holdsAddress(VALUE_AT + type.size))
    return { reason: "it is an address, which only the linker knows" };
  if (answer.bytes[0]) return { value: answer.bytes.readDoubleLE(DOUBLE_AT) };
  const bytes = answer.bytes.subarray(VALUE_AT, VALUE_AT + type.size);
  if (type.kind === "chars" || type.kind === "array") {
    if (type.kind === "array" && type.element.size > 1) return { reason: "it is a wide string" };
    const text = bytes.subarray(0, -1);
    return isUtf8(text) ? { value: text.toString() } : { reason: NOT_UTF8 };
  }
  const base = type.kind === "enum" ? type.base : type;
  if (base.kind !== "scalar" && base.kind !== "pointer")
    return { reason: "it is not an integer, a float or a string" };
  if (base.size > 8) return { reason: "it is wider than 64 bits" };
  const encoding = base.kind === "scalar" ? base.encoding : "unsigned";
  const bits = littleEndian(bytes);
  if (encoding === "bool") return { value: bits !== 0n };
  const value = encoding === "signed" ? BigInt.asIntN(base.size * 8, bits) : bits;
  return { value: base.size === 8 ? value : Number(value) };
}
