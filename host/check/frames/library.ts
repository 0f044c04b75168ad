// How far the C library's functions go through the pointers that they are given.

import type { Body } from "../decode/body.js";
import { Op } from "../decode/opcodes.js";
import type { Program } from "../decode/program.js";

/** One argument's bytes. A number is an argument's place in the list. */
export interface Span {
  readonly pointer: number;
  readonly writes: boolean;
  /**
   * `count` is as many units as `limit` says. The others are a string with its NUL: the one at
   * the pointer before the call or after it, the `source`, or the two joined.
   */
  readonly extent: "count" | "before" | "after" | "source" | "joined";
  readonly limit?: number;
  readonly source?: number;
}

export interface LibraryCall {
  readonly name: string;
  /** The bytes of a character. */
  readonly unit: number;
  readonly argumentCount: number;
  readonly spans: readonly Span[];
}

const WIDE = 4;

const fills = (pointer: number, limit: number): Span => {
  return { pointer, writes: true, extent: "count", limit };
};
const reads = (pointer: number, limit?: number): Span => {
  return { pointer, writes: false, extent: "before", ...(limit && { limit }) };
};
const prints = (limit?: number): Span => {
  return { pointer: 0, writes: true, extent: "after", ...(limit && { limit }) };
};
const COPY: Span[] = [{ ...fills(1, 2), writes: false }, fills(0, 2)];
const JOINS: Span = { pointer: 0, writes: true, extent: "joined", source: 1 };

/** The functions, how many arguments they take in WebAssembly, and their spans. */
const FUNCTIONS: readonly (readonly [RegExp, number, readonly Span[]])[] = [
  [/^w?mem(?:cpy|move|pcpy)$/, 3, COPY],
  [/^w?memset$/, 3, [fills(0, 2)]],
  [/^(?:str|stp|wcs|wcp)cpy$/, 2, [reads(1), { ...JOINS, extent: "source" }]],
  [/^(?:str|stp|wcs|wcp)ncpy$/, 3, [reads(1, 2), fills(0, 2)]],
  [/^(?:str|wcs)cat$/, 2, [reads(1), JOINS]],
  [/^(?:str|wcs)ncat$/, 3, [reads(1, 2), { ...JOINS, limit: 2 }]],
  [/^(?:(?:str|wcs)(?:len|dup)|puts)$/, 1, [reads(0)]],
  [/^v?si?printf$/, 3, [prints()]],
  [/^v?s[nw]printf$/, 4, [prints(1)]],
];
const BULK: Readonly<Record<number, string>> = {
  [Op.memoryCopy]: "memcpy",
  [Op.memoryFill]: "memset",
};

export function libraryCallAt(program: Program, body: Body, at: number): LibraryCall | undefined {
  const callee = body.is(at, Op.call) ? body.values[at]! : undefined;
  const given = callee === undefined ? BULK[body.codes[at]!] : program.nameOf(callee);
  const name = given?.replace(/^__(?:small_)?/, "") ?? "";
  const [, argumentCount = 0, spans] = FUNCTIONS.find(([pattern]) => pattern.test(name)) ?? [];
  if (!spans) return undefined;
  if (callee !== undefined && !program.outline.hasShape(callee, argumentCount, 1)) return undefined;
  return { name, unit: /^w|wprintf/.test(name) ? WIDE : 1, argumentCount, spans };
}
