// Values to bytes and back, outside any linear memory.

import { CastError, attempt, type Attempt } from "../../errors.js";
import { flexibleField } from "../../layout/fields.js";
import type { Input, Value } from "../../layout/infer.js";
import { checkLayout } from "../../layout/limits.js";
import type { Layout } from "../../layout/model.js";
import { count } from "../../phrases.js";
import { dataOf, type Bytes } from "../any-bytes.js";
import { codecOf } from "./codec.js";
import { borrowScratch, returnScratch, zeroBytes } from "../scratch.js";
import { checkElements, checkValid } from "./validity.js";
import { checkPartCount } from "../value-count.js";
import { sizeWith } from "./values.js";

export { dataOf, type Bytes };

/**
 * The bytes of a value. Padding, and fields that are left out, are zero.
 * @example toBytes(Point2D, { x: 1, y: 2 }); // 16 bytes
 */
export function toBytes<T extends Layout>(type: T, value: Input<T>): Uint8Array {
  checkLayout(type, "the first argument of toBytes");
  const size = sizeWith(type, value);
  const scratch = borrowScratch(size);
  zeroBytes(scratch, 0, size);
  codecOf(type).store(scratch.data, 0, value);
  const bytes = scratch.u8.slice(0, size);
  returnScratch(scratch);
  return bytes;
}

/**
 * The value that bytes hold. They must be exactly the type's size and valid for it, and may be at
 * any alignment. A flexible array takes all the bytes after its offset.
 */
export function fromBytes<T extends Layout>(type: T, bytes: Bytes): Value<T> {
  checkLayout(type, "the first argument of fromBytes");
  const data = dataOf(bytes);
  const tail = flexibleField(type);
  if (tail ? data.byteLength < type.size : data.byteLength !== type.size) {
    const message = `cannot read ${count(data.byteLength, "byte")} as ${type.name}, which takes ${type.size}`;
    throw new CastError("SIZE_MISMATCH", message, { fromSize: data.byteLength, toSize: type.size });
  }
  checkValid(type, data, 0);
  const value = codecOf(type).load(data, 0);
  if (tail) {
    const { element } = tail.type;
    const length = wholeElements(
      element,
      data.byteLength - tail.offset,
      data.byteLength > type.size,
    );
    checkPartCount(element, length);
    checkElements(element, length, data, tail.offset, `${type.name}.${tail.name}`);
    const elements = (value as Record<string, unknown[]>)[tail.name]!;
    for (let i = 0; i < length; i++)
      elements.push(codecOf(element).load(data, tail.offset + i * element.size));
  }
  return value as Value<T>;
}

/** As `fromBytes`, returning a wrong size or invalid bytes as a value. */
export function tryFromBytes<T extends Layout>(
  type: T,
  bytes: Bytes,
): Attempt<Value<T>, CastError> {
  return attempt(CastError, () => fromBytes(type, bytes));
}

/**
 * Reads the bytes of a value as another type of the same size.
 * @example transmute(f32, u32, 1); // 0x3f800000
 */
export function transmute<From extends Layout, To extends Layout>(
  from: From,
  to: To,
  value: Input<From>,
): Value<To> {
  checkLayout(from, "the first argument of transmute");
  checkLayout(to, "the second argument of transmute");
  if (from.size !== to.size) {
    const message = `cannot transmute ${from.name} (${count(from.size, "byte")}) to ${to.name} (${count(to.size, "byte")})`;
    throw new CastError("SIZE_MISMATCH", message, { fromSize: from.size, toSize: to.size });
  }
  return fromBytes(to, toBytes(from, value));
}

/** As `transmute`, returning a wrong size or invalid bytes as a value. */
export function tryTransmute<From extends Layout, To extends Layout>(
  from: From,
  to: To,
  value: Input<From>,
): Attempt<Value<To>, CastError> {
  return attempt(CastError, () => transmute(from, to, value));
}

/** Without `exact`, what is left over is the struct's own tail padding. */
function wholeElements(element: Layout, size: number, exact: boolean): number {
  const leftOver = element.size === 0 ? size : size % element.size;
  if (leftOver === 0 || !exact) return element.size === 0 ? 0 : Math.floor(size / element.size);
  const message = `cannot read ${count(size, "byte")} as ${element.name}[]: ${count(leftOver, "byte is", "bytes are")} left over`;
  throw new CastError("SIZE_MISMATCH", message, { size, leftOver });
}
