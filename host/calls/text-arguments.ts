// A `char *` is either a C string, or bytes whose end another argument gives. C's types do not say
// which, so the parameter beside it and that argument's value decide.

import type { Layout, PointerLayout } from "../layout/model.js";
import { isInteger, u8 } from "../layout/scalars.js";
import { addressOf, isReference, placeOf, type Reference } from "../memory/place.js";
import { StrView } from "../memory/views/str.js";
import type { Parameter } from "./signature.js";
import type { Temporaries } from "./temporaries.js";

const LENGTH_NAME = /len|size|count|byte|char|num|cap|max|^_*(n|l|sz|cb|cch)(?![a-z])/i;
/** As in SQLite's `nName`. */
const COUNT_PREFIX = /^n[A-Z]/;
const END_NAME = /end|last|limit|stop/i;
/** What bindings call a parameter that has no name. */
const NO_NAME = /^(arg\d+)?$/;

/** The index of the parameter that may give the length of a `char *`, or point to its end. */
export function extentOf(
  parameters: readonly Parameter[],
  names: readonly string[] | undefined,
  index: number,
): number | undefined {
  const isPointer = (at: number): boolean =>
    ["pointer", "out"].includes(parameters[at]?.kind ?? "");
  const isNumber = (at: number): boolean => !!parameters[at] && isInteger(parameters[at] as Layout);
  const isLength = (at: number): boolean =>
    isNumber(at) && [LENGTH_NAME, COUNT_PREFIX].some((each) => each.test(names?.[at] ?? ""));
  const next = index + 1;
  const nextName = names?.[next] ?? "";
  if (NO_NAME.test(nextName) && isNumber(next)) return next;
  if (parameters[next]?.kind === "pointer" && (NO_NAME.test(nextName) || END_NAME.test(nextName)))
    return next;
  for (let at = next; at < parameters.length && !isPointer(at); at++) if (isLength(at)) return at;
  // After another pointer, it is that one's length.
  return isLength(index - 1) && !isPointer(index - 2) ? index - 1 : undefined;
}

/** Whether the call says that the function has exactly these bytes, and so needs no NUL. */
export function isWholeLength(extent: unknown, length: number): boolean {
  return length > 0 && numberIn(extent) === length;
}

/**
 * Text or bytes in memory as they came, or the address of a copy with a NUL if the function could not
 * find their end. They stay in place where they can, since the function may keep the pointer.
 */
export function terminatedView(
  temporaries: Temporaries,
  { access }: PointerLayout,
  view: Reference,
  extent: unknown,
): Reference | number {
  const { lease, address, type, length } = placeOf(view);
  // A view of another memory is refused later.
  if (length === undefined || type.size !== 1 || !lease.memory.isSameAs(temporaries.memory))
    return view;
  const { owner } = lease;
  const endsBlock = owner !== undefined && owner.address + owner.size === address + length;
  const isText = view instanceof StrView;
  // A part of a block may only mark a position, and a `char *` slice is a buffer to fill.
  if (!isText && !(endsBlock && owner.address === address && access !== "mut")) return view;

  const bytes = lease.open(address).u8;
  if (!endsBlock && bytes[address + length] === 0) return view;
  // Text is passed whole, and a buffer may be used in part.
  const isEnd = (offset: number): boolean => offset <= length && offset >= (isText ? length : 0);
  const given = numberIn(extent);
  if (isEnd(given) || isEnd(given - address)) return view;
  if (bytes.subarray(address, address + length).includes(0)) return view;

  const copy = temporaries.push(u8, length + 1, 1);
  // Making room may have grown the memory.
  const { u8: current } = temporaries.lease.open(copy);
  current.copyWithin(copy, address, address + length);
  current[copy + length] = 0;
  if (access !== "mut") return copy;
  const settle = (): void =>
    void lease.openTo("write", address, length).u8.copyWithin(address, copy, copy + length);
  return temporaries.loans.add({ value: view, address: copy, settle });
}

/** NaN for an argument that is neither a length nor an address. */
function numberIn(extent: unknown): number {
  if (typeof extent === "number" || typeof extent === "bigint") return Number(extent);
  return isReference(extent) ? addressOf(extent) : NaN;
}
