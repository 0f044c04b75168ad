// Straight code that stores a whole struct. It takes a value that has every field, in order, and only
// numbers that fit. It proves the value first, so it needs no scratch copy.

import type { Layout } from "../../layout/model.js";
import { scalarBehind } from "../../layout/scalars.js";
import { partCount } from "../value-count.js";
import { fitsSource, holdsNoFieldsSource, isSafeName, methodOf } from "./generate.js";

/** Beyond this many bytes, straight code gains little. */
export const MAX_UNROLLED = 256;
const MAX_UNROLLED_PARTS = 4 * MAX_UNROLLED;

export interface StructSource {
  /** They read the value, and may run its getters. They expect `PLACE` in scope. */
  readonly checks: string;
  /** They come after the checks in the same block, and expect `data` and `address`. */
  readonly stores: string;
  /** Whether the stores leave any bytes as they were. */
  readonly hasPadding: boolean;
}

/**
 * Undefined unless the type is small, and made of structs and plain numbers alone.
 * @param whole The variable that holds the value.
 * @param giveUp The statement for any other value.
 */
export function structSource(
  root: Layout,
  whole: string,
  giveUp: string,
): StructSource | undefined {
  const [checks, stores]: [string[], string[]] = [["let count;"], []];
  let stored = 0;
  const visit = (type: Layout, offset: number, value: string): boolean => {
    const scalar = scalarBehind(type);
    if (scalar && methodOf(scalar)) {
      checks.push(`if (!(${fitsSource(scalar, value)})) ${giveUp}`);
      stores.push(
        `data.set${methodOf(scalar)}(address + ${offset}, ${value}, ${!scalar.bigEndian});`,
      );
      stored += scalar.size;
      return true;
    }
    if (type.kind !== "struct" || type.fields.length === 0) return false;
    const isNext = type.fields.map(
      ({ name }, index) => `(count === ${index} && key === "${name}")`,
    );
    checks.push(`if (${holdsNoFieldsSource(value)}) ${giveUp}
      count = 0;
      for (const key in ${value}) {
        if (!Object.prototype.hasOwnProperty.call(${value}, key) || !(${isNext.join(" || ")})) ${giveUp}
        count++;
      }
      if (count !== ${type.fields.length}) ${giveUp}`);
    return type.fields.every(({ name, type, offset: within, bits }) => {
      const part = `part${checks.length}`;
      checks.push(`const ${part} = ${value}.${name};`);
      return isSafeName(name) && !bits && visit(type, offset + Number(within), part);
    });
  };
  if (root.size > MAX_UNROLLED || partCount(root) > MAX_UNROLLED_PARTS) return undefined;
  if (!visit(root, 0, whole)) return undefined;
  return { checks: checks.join("\n"), stores: stores.join("\n"), hasPadding: stored < root.size };
}
