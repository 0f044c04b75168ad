// A function's instructions, as three columns of numbers. An object for each would cost a large
// module more than all the rest of its rewriting.

import { readValueType } from "../../binary/imports.js";
import { Reader } from "../../binary/reader.js";
import { lastAtMost } from "../../sorted.js";
import { readImmediates, readOpcode } from "./immediates.js";
import { Op } from "./opcodes.js";
import type { Outline } from "./outline.js";

const COLUMNS = 3;

export class Body {
  readonly paramCount: number;
  /** With the parameters. */
  readonly localCount: number;
  /** Where the declarations of its locals are in the file. */
  readonly start: number;
  readonly length: number;
  readonly codes: Int32Array;
  /**
   * Each instruction's index, constant, memory offset or block type. For a branch, how many blocks
   * out its furthest label is.
   */
  readonly values: Int32Array;
  /** Where each instruction is in the file, and then where the body ends. */
  readonly offsets: Int32Array;

  /** @param room Space for the columns, which the body may use only until it is given again. */
  constructor(
    outline: Outline,
    readonly index: number,
    room?: Int32Array,
  ) {
    const { start, end } = outline.codeOf(index);
    const reader = new Reader(outline.file.bytes, `function ${index}`, start, end);
    this.start = start;
    this.localCount = this.paramCount = outline.signatureOf(index).params.length;
    for (let groups = reader.uleb(); groups > 0; groups--) {
      this.localCount += reader.uleb();
      readValueType(reader);
    }

    const most = end - start + 1;
    room ??= new Int32Array(COLUMNS * most);
    const [codes, values] = [room.subarray(0, most), room.subarray(most, 2 * most)];
    const offsets = room.subarray(2 * most);
    let length = 0;
    for (; reader.position < end; length++) {
      offsets[length] = reader.position;
      values[length] = readImmediates(reader, (codes[length] = readOpcode(reader)));
    }
    offsets[length] = end;
    this.length = length;
    this.codes = codes.subarray(0, length);
    this.values = values.subarray(0, length);
    this.offsets = offsets.subarray(0, length + 1);
  }

  /** Whether the instruction at `at` is this one, with this value if one is given. */
  is(at: number, code: number, value?: number): boolean {
    return this.codes[at] === code && (value === undefined || this.values[at] === value);
  }

  /** Where each such instruction is. */
  find(code: number, value?: number): number[] {
    const found: number[] = [];
    for (let at = 0; at < this.length; at++) if (this.is(at, code, value)) found.push(at);
    return found;
  }

  hasConstants(...constants: number[]): boolean {
    return constants.every((constant) => this.find(Op.i32Const, constant).length > 0);
  }

  /** The instruction at an offset in the file. */
  at(offset: number): number {
    return lastAtMost(this.offsets, offset);
  }
}

/** Each function in turn. One is good only until the next is asked for. */
export function* bodiesOf(outline: Outline): Generator<Body> {
  let room = new Int32Array(0);
  for (let index = outline.importedFunctions.length; index < outline.typeIndices.length; index++) {
    const { start, end } = outline.codeOf(index);
    const needed = COLUMNS * (end - start + 1);
    if (room.length < needed) room = new Int32Array(2 * needed);
    yield new Body(outline, index, room);
  }
}
