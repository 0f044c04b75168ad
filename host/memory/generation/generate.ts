// Makes classes and functions from source text. An engine keeps one record of seen types per
// function in the source, so accessors that all structs share become many times slower once a
// program uses more than a few structs. Generated ones each have their own. Where a
// Content-Security-Policy forbids it, callers fall back to shared closures, with the same results.

import type { ScalarLayout } from "../../layout/model.js";
import { integerRange } from "../../layout/scalars.js";

let allowed = true;
let generated = 0;

/**
 * Stops linmem from trying `new Function`. Under a Content-Security-Policy it falls back by itself,
 * but the browser reports the one attempt; call this first to prevent that.
 */
export function disableCodeGeneration(): void {
  allowed = false;
}

/** What `body` returns with `bindings` in scope, or undefined if code cannot be generated. */
export function generate<T>(bindings: Record<string, unknown>, body: string): T | undefined {
  if (!allowed) return undefined;
  // Bound as constants, which the engine folds. The number keeps it from sharing equal texts.
  const source = `"use strict"; const { ${Object.keys(bindings).join(", ")} } = bindings;\n${body} // ${generated++}`;
  let factory: (bindings: object) => T;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the purpose of this file
    factory = new Function("bindings", source) as typeof factory;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    allowed = false;
    return undefined;
  }
  return factory(bindings);
}

export const isLittleEndianHost = /* @__PURE__ */ (() =>
  new Uint8Array(Uint16Array.of(1).buffer)[0] === 1)();

/** Field names come from modules, so only these may enter source text. Each can also be assigned. */
export function isSafeName(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name) && !(name in Object.prototype);
}

/** A test that the variable `value` can be stored as a number of this type. */
export function fitsSource(scalar: ScalarLayout, value = "value"): string {
  if (scalar.encoding === "float") return `typeof ${value} === "number"`;
  const [min, max] = integerRange(scalar);
  return scalar.size === 8
    ? `typeof ${value} === "bigint" && ${value} >= ${min}n && ${value} <= ${max}n`
    : `Number.isInteger(${value}) && ${value} >= ${min} && ${value} <= ${max}`;
}

/** What follows `get` and `set` in the names of DataView's methods, if it has any for this type. */
export function methodOf({ encoding, size }: ScalarLayout): string | undefined {
  if (encoding === "bool" || size > 8) return undefined;
  if (encoding === "float") return `Float${size * 8}`;
  return `${size === 8 ? "Big" : ""}${encoding === "signed" ? "Int" : "Uint"}${size * 8}`;
}

/** A test that the variable `value` is no object of fields. It expects `PLACE` in scope. */
export function holdsNoFieldsSource(value: string): string {
  return `typeof ${value} !== "object" || ${value} === null || ${value}[PLACE] !== undefined || Array.isArray(${value})`;
}
