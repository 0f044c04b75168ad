// Single values as text that can be edited and read back.

import type { Layout } from "../../index.js";
import { scalarBehind } from "../../layout/scalars.js";
import { hexBytes, printable } from "../../phrases.js";
import { parseHexBytes } from "../text.js";

/** The group of types that share a colour. */
export type Tone = "integer" | "float" | "flag" | "pointer" | "text" | "opaque";

export function toneOf(type: Layout): Tone {
  switch (type.kind) {
    case "scalar":
      return type.encoding === "float" ? "float" : type.encoding === "bool" ? "flag" : "integer";
    case "enum":
      return "flag";
    case "pointer":
      return "pointer";
    case "chars":
      return "text";
    case "array":
      return toneOf(type.element);
    default:
      return "opaque";
  }
}

export function formatValue(type: Layout, value: unknown): string {
  if (value === undefined) return "past the end";
  if (value instanceof Uint8Array) return hexBytes(value);
  if (typeof value === "string") return printable(value);
  const number = value as number | bigint;
  if (type.kind === "pointer") return number ? `0x${number.toString(16)}` : "null";
  const name =
    type.kind === "enum" && Object.entries(type.values).find(([, each]) => each === number);
  if (name) return printable(name[0]);
  if (Object.is(number, -0)) return "-0";
  return typeof number === "number" && type.name.startsWith("f32")
    ? shortest(number)
    : String(number);
}

/** The fewest digits that read back as this f32. */
function shortest(value: number): string {
  for (let digits = 1; digits < 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return String(rounded);
  }
  return String(Number(value.toPrecision(9)));
}

/** Whether the value fits its type is for the library to say. */
export function parseValue(type: Layout, given: string): unknown {
  if (type.kind === "chars") return given;
  const text = given.trim();
  const scalar = scalarBehind(type);
  if (!scalar) return parseHexBytes(text);
  if (type.kind === "enum" && Object.hasOwn(type.values, text)) return type.values[text];
  if (type.kind === "pointer" && text === "null") return null;
  const refuse = (expected: string): never => {
    throw new Error(`"${text}" is not ${expected}`);
  };
  if (scalar.encoding === "bool")
    return /^(?:true|1)$/.test(text) || (!/^(?:false|0)$/.test(text) && refuse("true or false"));
  if (scalar.encoding === "float")
    return text === "NaN" || (text && !Number.isNaN(Number(text)))
      ? Number(text)
      : refuse("a number");
  const [, sign, digits] = /^([-+]?)(\d+|0x[\da-f]+|0b[01]+)$/i.exec(text) ?? refuse("an integer");
  const integer = sign === "-" ? -BigInt(digits!) : BigInt(digits!);
  return scalar.size >= 8 ? integer : Number(integer);
}
