// What each load, store and atomic does to memory. The instructions' names say all of it.

import { ValueType } from "../../binary/imports.js";

export interface Access {
  readonly name: string;
  readonly size: number;
  readonly writes: boolean;
  /** The types of the operands that follow the address. */
  readonly operands: readonly number[];
}

const words = (text: string): string[] => text.trim().split(/\s+/);
const signs = (names: string): string[] => words(names).flatMap((n) => [`${n}_s`, `${n}_u`]);
const widths = (name: (bits: number) => string): string[] => [8, 16, 32, 64].map(name);

/** The seven widths of an atomic instruction. */
function atomics(verb: string, operation = ""): string[] {
  const narrow = verb === "store" ? "" : "_u";
  return words("i32. i64. i32.8 i32.16 i64.8 i64.16 i64.32").map((form) => {
    const [type, bits] = form.split(".");
    return `${type}.atomic.${verb}${bits}${operation}${bits ? narrow : ""}`;
  });
}

/** Runs of consecutive opcodes, by the first. */
const NAMES: Readonly<Record<number, readonly string[]>> = {
  0x28: [
    ...words("i32.load i64.load f32.load f64.load"),
    ...signs("i32.load8 i32.load16 i64.load8 i64.load16 i64.load32"),
    ...words("i32.store i64.store f32.store f64.store"),
    ...words("i32.store8 i32.store16 i64.store8 i64.store16 i64.store32"),
  ],
  0xfd000: [
    "v128.load",
    ...signs("v128.load8x8 v128.load16x4 v128.load32x2"),
    ...widths((bits) => `v128.load${bits}_splat`),
    "v128.store",
  ],
  0xfd054: [
    ...widths((bits) => `v128.load${bits}_lane`),
    ...widths((bits) => `v128.store${bits}_lane`),
    ...words("v128.load32_zero v128.load64_zero"),
  ],
  0xfe000: words("memory.atomic.notify memory.atomic.wait32 memory.atomic.wait64"),
  0xfe010: [
    ...atomics("load"),
    ...atomics("store"),
    ...words("add sub and or xor xchg cmpxchg").flatMap((name) => atomics("rmw", `.${name}`)),
  ],
};

const ACCESSES = new Map(
  Object.entries(NAMES).flatMap(([first, names]) =>
    names.map((name, nth) => [Number(first) + nth, describe(name)] as const),
  ),
);
const PLAIN = Array.from({ length: 0x100 }, (_, code) => ACCESSES.get(code));

/** Undefined unless the instruction has a memory offset. */
export function accessOf(code: number): Access | undefined {
  return code < PLAIN.length ? PLAIN[code] : ACCESSES.get(code);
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
