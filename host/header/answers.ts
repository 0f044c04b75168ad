// How a value gets out of the compiler: as a global, whose bytes are found in the object file.
//
//   ┌───────────────┬─────────────┬─────────────────────┐
//   │ marker, a u64 │ number, u32 │ the members, packed │
//   └───────────────┴─────────────┴─────────────────────┘
//
// C++ leaves a global zeroed if it has to be computed at run time, so that one is never found.

import { Reader } from "../binary/reader.js";
import type { WasmFile } from "../binary/sections.js";

const MARKER = Buffer.from("\xfflinmem\xfe", "latin1");
const PREFIX_SIZE = MARKER.length + 4;
/** The kinds of relocation in data that have an addend: addresses of 32 and 64 bits, and offsets. */
const WITH_ADDEND: readonly number[] = [5, 16, 23];

/** It comes before the first answer. */
export const PACKING = "#pragma pack(1)";

export interface Answer {
  /** From its first member to the end of the data. */
  readonly bytes: Buffer;
  /** Whether the linker has yet to fill in some of its first `size` bytes. */
  holdsAddress(size: number): boolean;
}

/** One line of source. Each of `members` is a declaration and its initial value. */
export function answerLine(number: number, members: readonly [string, string][]): string {
  const declarations = members.map(([declaration]) => `${declaration};`).join(" ");
  const values = members.map(([, value]) => value).join(", ");
  const type = `struct { __UINT64_TYPE__ linmem_marker; __UINT32_TYPE__ linmem_number; ${declarations} }`;
  const start = `${MARKER.readBigUInt64LE()}ull, ${number}`;
  return `__attribute__((used, nodebug)) ${type} linmem_answer_${number} = { ${start}, ${values} };`;
}

export function readAnswers(object: WasmFile): Map<number, Answer> {
  const answers = new Map<number, Answer>();
  const section = object.section("data");
  if (!section) return answers;
  const data = Buffer.from(object.bytes.subarray(section.contentStart, section.end));
  const relocated = relocatedOffsets(object);
  for (let at = data.indexOf(MARKER); at >= 0; at = data.indexOf(MARKER, at + PREFIX_SIZE)) {
    const start = at + PREFIX_SIZE;
    answers.set(data.readUInt32LE(at + MARKER.length), {
      bytes: data.subarray(start),
      holdsAddress: (size) => relocated.some((offset) => offset >= start && offset < start + size),
    });
  }
  return answers;
}

function relocatedOffsets(object: WasmFile): number[] {
  const bytes = object.custom("reloc.DATA");
  if (!bytes) return [];
  const reader = new Reader(bytes, "the relocations");
  // The section that they apply to.
  reader.uleb();
  return reader.vector(() => {
    const [kind, offset] = [reader.u8(), reader.uleb()];
    // Its symbol.
    reader.uleb();
    if (WITH_ADDEND.includes(kind)) reader.sleb();
    return offset;
  });
}
