// What C cannot say of a function, applied to its signature.

import { takingNumbers } from "../heap/address-size.js";
import { isIncomplete } from "../layout/declarations.js";
import { invalidLayout } from "../layout/limits.js";
import { isRecord, type Layout, type PointerLayout } from "../layout/model.js";
import { mutString } from "../layout/passed-pointers.js";
import { cString, displayName, makePointer, withTraits } from "../layout/pointers.js";
import { show } from "../phrases.js";
import type { FunctionSignature } from "./library-types.js";
import type { OwnedPointer } from "./pointer-results.js";
import { inout, out, type Parameter, type Result } from "./signature.js";

/** By the name of a parameter, or `return`, which no parameter can have. */
export type Override = Readonly<Record<string, unknown>>;

/** Gives the export with a name, or undefined for the heap's own `free`. */
type FindFree = (name: string) => ((address: number) => unknown) | undefined;

export function overridden(
  name: string,
  declared: FunctionSignature,
  override: Override,
  findFree: FindFree,
): FunctionSignature {
  const parameters = [...declared.parameters];
  let { result } = declared;
  for (const [key, change] of Object.entries(override)) {
    if (change === undefined) continue;
    const index = declared.names.indexOf(key);
    if (key !== "return" && index < 0) {
      const names = declared.names.join(", ") || "none";
      throw invalidLayout(`cannot override ${key}: ${name} has no such parameter; it has ${names}`);
    }
    const subject = key === "return" ? `the result of ${name}` : `${name}'s ${key}`;
    const refuse = (reason: string): Error =>
      invalidLayout(`cannot override ${subject}: ${reason}`);
    const type = key === "return" ? result : parameters[index];
    if (type?.kind !== "pointer" || type.to === "function")
      throw refuse("it is not a pointer to data");
    const context = { refuse, findFree };
    if (key === "return") result = changedResult(type, change, context);
    else parameters[index] = changedParameter(type, change, context);
  }
  return { ...declared, parameters, result };
}

interface Context {
  readonly refuse: (reason: string) => Error;
  readonly findFree: FindFree;
}

function changedParameter(type: PointerLayout, change: unknown, context: Context): Parameter {
  if (change === "string") return asText(type, context);
  if (change !== "out" && change !== "inout" && freeIn(change) === undefined)
    throw context.refuse(`use "out", "inout", "string" or { free }, not ${show(change)}`);
  const { target } = type;
  if (!target || isIncomplete(target))
    throw context.refuse(`the size of what a ${displayName(type)} points to is unknown`);
  if (change === "out") return out(target);
  return change === "inout" ? inout(target) : out(owned(target, freeIn(change)!, context));
}

function changedResult(type: PointerLayout, change: unknown, context: Context): Result {
  if (change === "string") return asText(type, context);
  if (change === "address") return makePointer("data", 4, null);
  const free = freeIn(change);
  if (free !== undefined) return owned(type, free, context);
  throw context.refuse(`use "string", "address" or { free }, not ${show(change)}`);
}

function freeIn(change: unknown): string | undefined {
  const free = (change as { free?: unknown } | null)?.free;
  return typeof free === "string" ? free : undefined;
}

function isBytes({ to, target }: PointerLayout): boolean {
  return to === "string" || !target || (target.kind === "scalar" && target.size === 1);
}

function asText(type: PointerLayout, { refuse }: Context): PointerLayout {
  if (!isBytes(type)) throw refuse(`a ${displayName(type)} does not point to bytes`);
  return type.access === "mut" ? mutString : cString;
}

function owned(type: Layout, name: string, { refuse, findFree }: Context): OwnedPointer {
  const isStruct = type.kind === "pointer" && !!type.target && isRecord(type.target);
  if (type.kind !== "pointer" || !(isStruct || type.to === "string")) {
    throw refuse(
      `{ free } is for a string or a struct, and this is a ${displayName(type)}: free it yourself, or use heap.adoptSlice`,
    );
  }
  const free = findFree(name);
  const owner = free ? { free: takingNumbers(free) } : {};
  return Object.assign(withTraits(type, { access: "mut" }), { owner });
}
