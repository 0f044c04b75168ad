import type { Layout } from "../layout/model.js";

/** One difference between a definition and the module. */
export interface Mismatch {
  readonly kind: "offset" | "size" | "align" | "type" | "missing" | "extra" | "value" | "neighbour";
  readonly type: string;
  /** A path such as `origin.y`. Absent where the whole type differs. */
  readonly field?: string;
  /** What the definition says. An offset within a byte is written as `4:3`, byte and bit. */
  readonly expected: number | string;
  /** What the module does. */
  readonly actual: number | string;
  readonly message: string;
}

export interface TypeReport {
  readonly name: string;
  /** The layout that the module was held to. */
  readonly layout: Layout;
  /** How many numbers within the type were written and read through WebAssembly. */
  readonly probedFields: number;
  /** How many values crossed between WebAssembly and the host and were compared. */
  readonly roundTrips: number;
  readonly mismatches: readonly Mismatch[];
}

/** A function or a variable. In its mismatches, `type` is its name and `field` a parameter's. */
export interface SignatureReport {
  readonly name: string;
  readonly mismatches: readonly Mismatch[];
}

/** What there was nothing to compare with, such as a function that the linker left out. */
export interface Unchecked {
  readonly name: string;
  readonly reason: string;
}

export interface VerifyReport {
  readonly ok: boolean;
  /**
   * `"probes"`: compiled code moved the bytes. `"layouts"`: the definitions were compared with
   * what the compiler recorded, and nothing ran.
   */
  readonly evidence: "probes" | "layouts";
  readonly types: readonly TypeReport[];
  /** These two are there if the definitions hold a bound function or a library's `connect`. */
  readonly signatures?: readonly SignatureReport[];
  readonly unchecked?: readonly Unchecked[];
}

const WORDING: Record<Mismatch["kind"], (expected: string, actual: string) => string> = {
  offset: (expected, actual) =>
    `is at offset ${expected} in the definition, and ${actual} in the module`,
  size: (expected, actual) =>
    `takes ${expected} bytes in the definition, and ${actual} in the module`,
  align: (expected, actual) =>
    `is aligned to ${expected} in the definition, and ${actual} in the module`,
  type: (expected, actual) => `is ${expected} in the definition, and ${actual} in the module`,
  missing: (expected) => `is in the definition (${expected}), and not in the module`,
  extra: (_, actual) => `is in the module (${actual}), and not in the definition`,
  value: (expected, actual) => `was written as ${expected}, and read as ${actual}`,
  neighbour: (expected, actual) =>
    `is at offset ${expected}, and writing it changed offset ${actual}`,
};

export function mismatch(
  kind: Mismatch["kind"],
  where: { readonly type: string; readonly field?: string },
  expected: number | string,
  actual: number | string,
): Mismatch {
  const { type, field } = where;
  const subject = field ? `${type}.${field}` : type;
  const message = `${subject} ${WORDING[kind](String(expected), String(actual))}`;
  return { kind, type, ...(field && { field }), expected, actual, message };
}

/** A position in bits as an offset: `4`, or `4:3` within a byte. */
export function offsetOfBit(bit: number): number | string {
  return bit % 8 === 0 ? bit / 8 : `${Math.floor(bit / 8)}:${bit % 8}`;
}
