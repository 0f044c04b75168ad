// What follows each opcode in the binary format.

import { readValueType } from "../../binary/imports.js";
import type { Reader } from "../../binary/reader.js";
import { CheckError } from "../../errors.js";
import { hex } from "../../phrases.js";
import { accessOf } from "./accesses.js";
import { NAMES_MEMORY } from "./opcodes.js";

/** Reads an instruction's immediates, and returns the one that matters: see `Body.values`. */
type Immediates = (reader: Reader) => number;

const FIRST_PREFIX = 0xfb;
const GC_PREFIX = 0xfb;
const LAST_CATCH_WITH_TAG = 1;

const none: Immediates = () => 0;
const index: Immediates = (reader) => reader.uleb();
const bytes =
  (size: number): Immediates =>
  (reader) => (reader.skip(size), 0);

function twoIndices(reader: Reader): number {
  const first = reader.uleb();
  reader.uleb();
  return first;
}

/** The low 32 bits of a signed number. */
function signed(reader: Reader): number {
  for (let value = 0, shift = 0; ; shift += 7) {
    const byte = reader.u8();
    if (shift < 32) value |= (byte & 0x7f) << shift;
    if (byte < 0x80) return shift < 25 && byte & 0x40 ? value | (-1 << (shift + 7)) : value;
  }
}

function blockType(reader: Reader): number {
  const first = reader.bytes[reader.position] ?? 0;
  // A type's index is a positive number, and anything else is one negative byte or starts with it.
  return first >= 0x40 && first < 0x80 ? readValueType(reader) : (reader.uleb(), 0);
}

function memoryArgument(reader: Reader): number {
  if (reader.uleb() & NAMES_MEMORY) reader.uleb();
  return reader.uleb();
}

function memoryAndLane(reader: Reader): number {
  const offset = memoryArgument(reader);
  reader.u8();
  return offset;
}

function branchTable(reader: Reader): number {
  let outermost = 0;
  for (let left = reader.uleb(); left >= 0; left--) outermost = Math.max(outermost, reader.uleb());
  return outermost;
}

function tryTable(reader: Reader): number {
  const type = blockType(reader);
  reader.vector(() => (reader.u8() <= LAST_CATCH_WITH_TAG ? twoIndices(reader) : reader.uleb()));
  return type;
}

const valueTypes: Immediates = (reader) => reader.vector(() => readValueType(reader)).length;

/** A later row overrides an earlier one. Instructions that access memory are in `accesses.ts`. */
const ROWS: readonly (readonly [first: number, last: number, Immediates])[] = [
  [0x00, 0x01, none],
  [0x02, 0x06, blockType],
  [0x05, 0x05, none],
  [0x07, 0x09, index],
  [0x0a, 0x0b, none],
  [0x0c, 0x0d, index],
  [0x0e, 0x0e, branchTable],
  [0x0f, 0x0f, none],
  [0x10, 0x15, index],
  [0x11, 0x11, twoIndices],
  [0x13, 0x13, twoIndices],
  [0x18, 0x18, index],
  [0x19, 0x1b, none],
  [0x1c, 0x1c, valueTypes],
  [0x1f, 0x1f, tryTable],
  [0x20, 0x26, index],
  [0x3f, 0x40, index],
  [0x41, 0x42, signed],
  [0x43, 0x43, bytes(4)],
  [0x44, 0x44, bytes(8)],
  [0x45, 0xc4, none],
  [0xd0, 0xd0, signed],
  [0xd1, 0xd4, none],
  [0xd2, 0xd2, index],
  [0xd5, 0xd6, index],
  [0xfc000, 0xfc016, none],
  [0xfc008, 0xfc011, index],
  ...[0xfc008, 0xfc00a, 0xfc00c, 0xfc00e].map((code) => [code, code, twoIndices] as const),
  [0xfd000, 0xfd113, none],
  [0xfd00c, 0xfd00d, bytes(16)],
  [0xfd015, 0xfd022, bytes(1)],
  [0xfe003, 0xfe003, bytes(1)],
];

const plain = Array.from({ length: FIRST_PREFIX }, (_, code) => lookUp(code));
const prefixed = new Map<number, Immediates | undefined>();

export function readOpcode(reader: Reader): number {
  const first = reader.u8();
  if (first < FIRST_PREFIX) return first;
  if (first === GC_PREFIX) throw usesGarbageCollector();
  return (first << 12) | Math.min(reader.uleb(), 0xfff);
}

export function readImmediates(reader: Reader, code: number): number {
  if (code >= FIRST_PREFIX && !prefixed.has(code)) prefixed.set(code, lookUp(code));
  const read = code < FIRST_PREFIX ? plain[code] : prefixed.get(code);
  if (read) return read === none ? 0 : read(reader);
  const where = `${hex(code)}, at ${hex(reader.position)}`;
  throw new CheckError("UNCHECKABLE", `it has an instruction that linmem does not know: ${where}`);
}

export function usesGarbageCollector(): CheckError {
  const reason =
    "it keeps its objects in the engine's garbage collector (WasmGC), and the checker watches only linear memory";
  return new CheckError("UNCHECKABLE", reason);
}

function lookUp(code: number): Immediates | undefined {
  const access = accessOf(code);
  if (access) return access.name.endsWith("_lane") ? memoryAndLane : memoryArgument;
  return ROWS.findLast(([first, last]) => code >= first && code <= last)?.[2];
}
