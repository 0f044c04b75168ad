// Slices and strings as they lie in memory: an address and a length.

import type { Layout, PointerLayout, StructLayout } from "./model.js";
import { displayName, pointer } from "./pointers.js";
import { struct } from "./records.js";
import { u32, u8 } from "./scalars.js";

export type SliceLayout<T> = StructLayout<{
  address: PointerLayout<T, number>;
  byteLength: typeof u32;
}>;

/** Tells a string from a slice of bytes. It never exists at run time. */
declare const isText: unique symbol;
export type TextByte = typeof u8 & { readonly [isText]: true };
export type StrLayout = SliceLayout<TextByte>;

/** The library's `Str`: an address and a number of bytes. `deref` gives its text. */
export const str = /* @__PURE__ */ (() =>
  struct("Str", { address: pointer(u8), byteLength: u32 }))() as StrLayout;

/** The library's `Slice<T>`: an address and a number of bytes. `deref` gives its elements. */
export function sliceOf<T extends Layout>(element: T): SliceLayout<T> {
  return struct("Slice", { address: pointer(element), byteLength: u32 });
}

export type VecLayout<T> = StructLayout<{
  address: PointerLayout<T, number>;
  byteLength: typeof u32;
  capacity: typeof u32;
  owner: typeof u32;
}>;

/** The library's `Vec<T>`. `deref` gives its elements, where they are now. */
export function vecOf<T extends Layout>(element: T): VecLayout<T> {
  return vecNamed(`Vec<${displayName(element)}>`, pointer(element));
}

export function vecNamed<T>(name: string, address: PointerLayout<T, number>): VecLayout<T> {
  return struct(name, { address, byteLength: u32, capacity: u32, owner: u32 });
}

export interface Descriptor {
  readonly isText: boolean;
  readonly element: Layout;
  /** The names of the two fields. */
  readonly address: string;
  readonly extent: string;
  /** The bytes that one unit of the extent stands for. */
  readonly unit: number;
}

/** How to read `type`, if it is a `Str`, `Slice` or `Vec` of ours, or Rust's `&str` or `&[T]`. */
export function asDescriptor(type: Layout): Descriptor | undefined {
  if (type.kind !== "struct") return undefined;
  const names = type.fields.map((field) => field.name);
  if (names.length !== 2 && names.join() !== "address,byteLength,capacity,owner") return undefined;
  const [address, extent] = names as [string, string];
  const first = type.fields[0]!.type;
  const element = first.kind === "pointer" ? (first.to === "string" ? u8 : first.target) : null;
  if (!element) return undefined;
  const isText = /^(Str|&(mut )?str)$/.test(type.name);
  if (address === "address" && extent === "byteLength")
    return { isText, element, address, extent, unit: 1 };
  if (address === "data_ptr" && extent === "length")
    return { isText, element, address, extent, unit: element.size };
  return undefined;
}
