import { LayoutError } from "../errors.js";
import { show } from "../phrases.js";
import { isLayout, type Layout } from "./model.js";

/** No type is larger than a wasm32 address space. */
export const MAX_SIZE = 0xffff_ffff;
/** The largest alignment that clang accepts. */
export const MAX_ALIGN = 0x1000_0000;
/** How deeply types that are read from a module may nest by value. */
export const MAX_DEPTH = 128;

export function alignUp(offset: number, align: number): number {
  return Math.ceil(offset / align) * align;
}

export function isAlignment(value: unknown): value is number {
  return isCount(value) && value >= 1 && value <= MAX_ALIGN && (value & (value - 1)) === 0;
}

/** Whether a value can be a size, a length or an index. */
export function isCount(value: unknown): value is number {
  return typeof value === "number" && value >>> 0 === value;
}

export function invalidLayout(message: string): LayoutError {
  return new LayoutError("INVALID_LAYOUT", message);
}

export function checkAlignment(align: number, what: string): void {
  if (isAlignment(align)) return;
  throw invalidLayout(`${what} must be a power of two up to ${MAX_ALIGN}, not ${show(align)}`);
}

export function checkCount(amount: number, what: string): void {
  if (isCount(amount)) return;
  throw invalidLayout(`${what} must be a whole number from 0 to ${MAX_SIZE}, not ${show(amount)}`);
}

export function checkLayout(type: unknown, what: string): asserts type is Layout {
  if (isLayout(type)) return;
  throw invalidLayout(`${what} must be a layout, such as u32 or a struct, not ${show(type)}`);
}
