// Makes classes from source text. An engine keeps one record of seen types per function in the
// source, so accessors that all structs share become many times slower once a program uses more
// than a few structs. Generated ones each have their own. Where a Content-Security-Policy forbids
// it, callers fall back to shared closures, which give the same results.

import type { Accessor } from "./accessor.js";
import { integerRange, scalarBehind } from "../layout/scalars.js";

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

/** The source text of one accessor's use. Both parts expect `lease` and `address` in scope. */
export interface AccessSource {
  readonly bindings: Record<string, unknown>;
  /** Statements that return the part. */
  readonly get: string;
  /** Statements that store `value`. */
  readonly set: string;
}

/**
 * A typed array gives `undefined` where it is detached, too short, or the window of an ended lease.
 * So one access is the whole fast path, and the accessor's own functions handle all the rest.
 */
export function accessSource(accessor: Accessor, id: number): AccessSource {
  const bindings = { [`get${id}`]: accessor.get, [`set${id}`]: accessor.set };
  const slowGet = `get${id}(lease, address)`;
  const slowSet = `set${id}(lease, address, value);`;
  if (accessor.viewClass) {
    return {
      bindings: { ...bindings, [`View${id}`]: accessor.viewClass },
      get: `if (lease.window.u8.length === 0) lease.open(address); return new View${id}(lease, address);`,
      set: slowSet,
    };
  }
  if (!accessor.direct) return { bindings, get: `return ${slowGet};`, set: slowSet };

  const scalar = scalarBehind(accessor.type)!;
  const element = `lease.window.${scalar.name}[address >>> ${Math.log2(scalar.size)}]`;
  const [min, max] = integerRange(scalar);
  const fits =
    scalar.encoding === "float"
      ? `typeof value === "number"`
      : scalar.size === 8
        ? `typeof value === "bigint" && value >= ${min}n && value <= ${max}n`
        : `Number.isInteger(value) && value >= ${min} && value <= ${max}`;
  return {
    bindings,
    get: `return ${element} ?? ${slowGet};`,
    set: `if (${fits} && ${element} !== undefined) ${element} = value; else ${slowSet}`,
  };
}
