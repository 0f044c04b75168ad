import type { IFunctionInformation } from "wasmparser";
import { Reader } from "../../binary/reader.js";
import type { Outline } from "./outline.js";
import { Event, Parser, SectionId, type Instruction } from "./parser.js";

export interface Body {
  readonly index: number;
  readonly paramCount: number;
  /** With the parameters. */
  readonly localCount: number;
  /** Where the declarations of its locals are in the file. */
  readonly start: number;
  readonly instructions: readonly Instruction[];
  /** Where each instruction is in the file, and then where the body ends. */
  readonly offsets: readonly number[];
}

/** Each function in turn, so that only one is decoded at a time. */
export function* bodiesOf(outline: Outline): Generator<Body> {
  const { bytes } = outline.file;
  const parser = new Parser(bytes, [SectionId.code]);
  let index = outline.importedFunctions.length;
  let start = outline.file.section("code")?.contentStart ?? 0;
  const skipNumber = (at: number): number => {
    const reader = new Reader(bytes, "the code section", at);
    reader.uleb();
    return reader.position;
  };

  for (let event = parser.next(); event !== undefined; event = parser.next()) {
    if (event !== Event.functionStart) continue;
    // The count of functions comes before the first, and each has its size before it.
    start = skipNumber(index === outline.importedFunctions.length ? skipNumber(start) : start);
    const paramCount = outline.signatureOf(index).params.length;
    const { locals } = parser.result as IFunctionInformation;
    const localCount = locals.reduce((sum, { count }) => sum + count, paramCount);
    const instructions: Instruction[] = [];
    const offsets = [parser.end];
    while (parser.next() === Event.operator) {
      instructions.push(parser.result as Instruction);
      offsets.push(parser.end);
    }
    yield { index: index++, paramCount, localCount, start, instructions, offsets };
    start = offsets.at(-1)!;
  }
}
