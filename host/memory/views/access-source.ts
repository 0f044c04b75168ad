// The source text with which a generated view or slice reaches one of its parts.

import { scalarBehind } from "../../layout/scalars.js";
import type { Accessor, Reach } from "./accessor.js";
import { fitsSource } from "../generation/generate.js";
import { NOTHING } from "../lease.js";

/** Both parts expect `lease`, `address` and, if the reach is unchecked, `memory` in scope. */
export interface AccessSource {
  readonly bindings: Record<string, unknown>;
  /** Statements that return the part. */
  readonly get: string;
  /** Statements that store `value`. */
  readonly set: string;
}

/** Where the typed arrays are. Going past the lease saves a load and a check in each access. */
export function windowSource(reach: Reach): string {
  return reach === "unchecked" ? "memory" : "lease.window";
}

/**
 * A typed array gives `undefined` where it is detached, too short, or the window of an ended lease.
 * So one access is the whole fast path, and the accessor's own functions handle all the rest.
 */
export function accessSource(
  accessor: Accessor,
  reach: Reach,
  id: number,
  offset = 0,
): AccessSource {
  const bindings = { [`get${id}`]: accessor.get, [`set${id}`]: accessor.set };
  const place = `lease, address + ${Number(offset)}`;
  const [slowGet, slowSet] = [`get${id}(${place})`, `set${id}(${place}, value);`];
  if (accessor.viewClass) {
    const get =
      reach === "unchecked"
        ? `return new View${id}(${place}, memory);`
        : `return lease.window === NOTHING ? ${slowGet} : new View${id}(${place});`;
    return {
      bindings: { ...bindings, NOTHING, [`View${id}`]: accessor.viewClass },
      get,
      set: slowSet,
    };
  }
  if (!accessor.direct) return { bindings, get: `return ${slowGet};`, set: slowSet };

  const scalar = scalarBehind(accessor.type)!;
  const index = `(address >>> ${Math.log2(scalar.size)}) + ${offset / scalar.size}`;
  const element = `${windowSource(reach)}.${scalar.name}[${index}]`;
  return {
    bindings,
    get: `return ${element} ?? ${slowGet};`,
    set: `if (${fitsSource(scalar)} && ${element} !== undefined) ${element} = value; else ${slowSet}`,
  };
}
