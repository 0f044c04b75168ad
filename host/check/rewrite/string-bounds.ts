// Tests in place that the strings of a library call end within their object. A call to the runtime
// would take longer than most of them take to copy.

import { ValueType } from "../../binary/imports.js";
import { EMPTY_BLOCK_TYPE, Op } from "../decode/opcodes.js";
import type { LibraryCall, Span } from "../frames/library.js";
import type { FunctionWriter } from "./function-writer.js";

const { i32 } = ValueType;

/** The arguments whose strings must fit together. Undefined if it is left to the runtime. */
export function stringsOf({ unit }: LibraryCall, span: Span): number[] | undefined {
  const { extent, pointer, source, limit } = span;
  if (unit > 1) return undefined;
  if (source === undefined) return [pointer];
  // A source with a limit need not end, and so could be read too far.
  if (limit !== undefined) return undefined;
  return extent === "joined" ? [pointer, source] : [source];
}

/**
 * Pushes 0 if the strings and one NUL fit, and otherwise 1.
 * @param strings The locals that point to them.
 * @param left A local that holds how many bytes there are room for besides the NUL.
 */
export function testStrings(writer: FunctionWriter, strings: number[], left: number): void {
  const { out } = writer;
  const at = writer.scratch(i32, 1);
  out.byte(Op.block).byte(i32);
  for (const string of strings) {
    out.op(Op.localGet, string).op(Op.localSet, at).byte(Op.loop).byte(EMPTY_BLOCK_TYPE);
    out.op(Op.localGet, at).op(Op.i32Load8U, 0).uleb(0).if();
    out.i32(1).op(Op.localGet, left).op(Op.i32Eqz).op(Op.brIf, 2).op(Op.drop);
    out.sum(left, -1).op(Op.localSet, left).sum(at, 1).op(Op.localSet, at);
    out.op(Op.br, 1).op(Op.end).op(Op.end);
  }
  out.i32(0).op(Op.end);
}
