// wasmparser's stream of events, for chosen sections.

import { BinaryReader, type IOperatorInformation } from "wasmparser";
import { CheckError, ModuleError, messageOf } from "../../errors.js";

/** Its own enums are `const`, which a module that is compiled alone cannot import. */
export const Event = {
  error: -1,
  section: 3,
  type: 11,
  constantOperator: 26,
  functionStart: 28,
  operator: 30,
  functionEnd: 31,
  dataStart: 36,
  dataBody: 37,
  globalStart: 39,
  offsetOperator: 45,
} as const;

export const SectionId = { type: 1, global: 6, element: 9, code: 10, data: 11 } as const;

export type Instruction = IOperatorInformation;

export class Parser {
  readonly #reader = new BinaryReader();
  readonly #wanted: readonly number[];
  section = 0;
  /** Where the bytes of the current event start. */
  start = 0;

  constructor(bytes: Uint8Array, sections: readonly number[]) {
    // wasmparser takes a buffer, and counts positions from its start.
    const { buffer } = bytes.byteOffset === 0 ? bytes : bytes.slice();
    this.#reader.setData(buffer as ArrayBuffer, 0, bytes.length);
    this.#wanted = sections;
  }

  get end(): number {
    return this.#reader.position;
  }

  get result(): unknown {
    return this.#reader.result;
  }

  /** The next event, or undefined after the last. */
  next(): number | undefined {
    const reader = this.#reader;
    this.start = reader.position;
    if (!this.#read()) return undefined;
    const event: number = reader.state;
    if (event === Event.error)
      throw new CheckError("UNCHECKABLE", `its code cannot be read: ${reader.error.message}`);
    if (event === Event.section) {
      this.section = (reader.result as { id: number }).id;
      if (!this.#wanted.includes(this.section)) reader.skipSection();
    }
    return event;
  }

  #read(): boolean {
    try {
      return this.#reader.read();
    } catch (error) {
      throw new ModuleError("MALFORMED", `the module is corrupt: ${messageOf(error)}`);
    }
  }
}
