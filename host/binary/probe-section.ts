// What the probes of a module can reach: see docs/layout-section.md.

import { storedObjects, storedText } from "../layout/stored.js";
import { decodeSection, encodeSection } from "./json-section.js";
import type { WasmFile } from "./sections.js";

export const PROBE_SECTION = "linmem.probes";
export const PROBE_EXPORTS = {
  put: "linmem_probe_put",
  get: "linmem_probe_get",
  size: "linmem_probe_size",
} as const;
const VERSION = 1;

const CARRIERS = [
  "bool",
  "u8",
  "i8",
  "u16",
  "i16",
  "u32",
  "i32",
  "u64",
  "i64",
  "f32",
  "f64",
  "v128",
  "pointer",
] as const;
/** The kind of number that a probe sets and gets. */
export type Carrier = (typeof CARRIERS)[number];

export interface ProbedLeaf {
  readonly path: string;
  readonly carrier: Carrier;
}

export interface ProbedType {
  readonly name: string;
  /** False for a plain `@unmanaged` class, which claims no layout. */
  readonly isReprC: boolean;
  readonly leaves: readonly ProbedLeaf[];
}

export function encodeProbes(types: readonly ProbedType[]): Uint8Array {
  return encodeSection(VERSION, { types });
}

export function decodeProbes(file: WasmFile): ProbedType[] | undefined {
  return decodeSection(file, PROBE_SECTION, VERSION, ({ types }: { types: ProbedType[] }) =>
    storedObjects(types, "the types").map(({ name, isReprC, leaves }) => ({
      name: storedText(name, "a type's name"),
      isReprC: isReprC === true,
      leaves: storedObjects(leaves, `the probes of ${name}`).map(checkLeaf),
    })),
  );
}

function checkLeaf({ path, carrier }: ProbedLeaf): ProbedLeaf {
  if (typeof path === "string" && CARRIERS.includes(carrier)) return { path, carrier };
  throw new Error("a probe has no path or no type");
}
