// What each load, store and atomic does to memory. The instructions' names say all of it.

import { OperatorCodeNames } from "wasmparser";
import { ValueType } from "../../binary/imports.js";

export interface Access {
  readonly name: string;
  readonly size: number;
  readonly writes: boolean;
  /** The types of the operands that follow the address. */
  readonly operands: readonly number[];
}

/** wasmparser has these under their names from a draft of the SIMD proposal. */
const FINAL_NAMES: readonly [RegExp, string][] = [
  [/^i\d+x\d+\.load/, "v128.load"],
  [/^v(\d+)x\d+\.load_splat/, "v128.load$1_splat"],
];
const known = new Map<number, Access>();

/** Of an instruction that has a memory offset. */
export function accessOf(code: number): Access {
  let access = known.get(code);
  if (!access) known.set(code, (access = describe(nameOf(code))));
  return access;
}

export function nameOf(code: number): string {
  const draft = OperatorCodeNames[code] ?? "unknown";
  return FINAL_NAMES.reduce((name, [from, to]) => name.replace(from, to), draft);
}

function describe(name: string): Access {
  const { i32, i64 } = ValueType;
  const prefix = name.slice(0, name.indexOf("."));
  const [, bits, lanes = 1] = /(?:load|store|rmw|wait)(\d+)(?:x(\d+))?/.exec(name) ?? [];
  const width = prefix === "memory" ? 32 : Number(prefix.slice(1));
  const size = (bits ? Number(bits) * Number(lanes) : width) / 8;
  const type = ValueType[prefix as keyof typeof ValueType];
  const writes = /store|rmw/.test(name);

  let operands: number[] = writes || name.endsWith("_lane") ? [type] : [];
  if (name.includes("cmpxchg")) operands = [type, type];
  if (name.includes("wait")) operands = [size === 4 ? i32 : i64, i64];
  if (name.includes("notify")) operands = [i32];
  return { name, size, writes, operands };
}
