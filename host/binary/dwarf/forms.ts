// How an attribute's value is stored.

import { Reader } from "../reader.js";
import type { WasmFile } from "../sections.js";
import { Form } from "./constants.js";

/** What decoding a value depends on. */
export interface Encoding {
  readonly sections: DebugSections;
  readonly addressSize: number;
  /** 4, or 8 in 64-bit DWARF. */
  readonly offsetSize: number;
  /** Where this unit's part of `.debug_str_offsets` starts. */
  stringOffsetsBase: number;
}

/** Eight-byte and signed numbers are bigints. A reference is its offset, as stored. */
export type Value = number | bigint | string | Uint8Array;

export class DebugSections {
  readonly #found = new Map<string, Reader>();
  readonly #strings = new Map<number, string>();

  constructor(private readonly file: WasmFile) {}

  /** A reader of a section, from `position`. A section that is absent is empty. */
  at(name: string, position = 0): Reader {
    let whole = this.#found.get(name);
    if (!whole)
      this.#found.set(
        name,
        (whole = new Reader(this.file.custom(name) ?? new Uint8Array(0), `the ${name} section`)),
      );
    // A reader checks only its end, and a signed form can hold any number.
    if (position < 0) throw whole.fail(`has no offset ${position}`);
    return new Reader(whole.bytes, whole.what, position);
  }

  /** A string of `.debug_str`. Most are used many times. */
  string(offset: number): string {
    let text = this.#strings.get(offset);
    if (text === undefined)
      this.#strings.set(offset, (text = this.at(".debug_str", offset).cString()));
    return text;
  }
}

const FIXED_SIZES = new Map<number, number>([
  [Form.flagPresent, 0],
  [Form.implicitConst, 0],
  [Form.data1, 1],
  [Form.flag, 1],
  [Form.ref1, 1],
  [Form.strx1, 1],
  [Form.addrx1, 1],
  [Form.data2, 2],
  [Form.ref2, 2],
  [Form.strx2, 2],
  [Form.addrx2, 2],
  [Form.strx3, 3],
  [Form.addrx3, 3],
  [Form.data4, 4],
  [Form.ref4, 4],
  [Form.strx4, 4],
  [Form.addrx4, 4],
  [Form.data8, 8],
  [Form.ref8, 8],
  [Form.refSig8, 8],
  [Form.data16, 16],
]);

/** The length that opens a unit, and a reader of what it covers. */
export function readUnitBody(reader: Reader): { body: Reader; offsetSize: number } {
  const length = reader.uint(4);
  if (length !== 0xffff_ffff) return { body: reader.part(length), offsetSize: 4 };
  return { body: reader.part(reader.uint(8)), offsetSize: 8 };
}

export function skipValue(reader: Reader, form: number, encoding: Encoding): void {
  const size = sizeOf(form, encoding);
  if (size === undefined) readVariable(reader, form);
  else reader.skip(size);
}

export function readValue(reader: Reader, form: number, encoding: Encoding): Value {
  const size = sizeOf(form, encoding);
  if (
    size !== undefined &&
    size >= 8 &&
    (form === Form.data8 || form === Form.data16 || form === Form.refSig8)
  ) {
    return littleEndian(reader.take(size));
  }
  const value = size === undefined ? readVariable(reader, form) : reader.uint(size);
  const { sections, offsetSize, stringOffsetsBase } = encoding;
  if (form === Form.flagPresent) return 1;
  if (form === Form.strp) return sections.string(Number(value));
  if (form === Form.lineStrp) return sections.at(".debug_line_str", Number(value)).cString();
  if (form !== Form.strx && (form < Form.strx1 || form > Form.strx4)) return value;
  const offset = sections
    .at(".debug_str_offsets", stringOffsetsBase + Number(value) * offsetSize)
    .uint(offsetSize);
  return sections.string(offset);
}

export function littleEndian(bytes: Uint8Array): bigint {
  return bytes.subarray(0, 16).reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
}

function sizeOf(form: number, { addressSize, offsetSize }: Encoding): number | undefined {
  if (form === Form.addr) return addressSize;
  const isOffset =
    form === Form.strp ||
    form === Form.secOffset ||
    form === Form.refAddr ||
    form === Form.lineStrp;
  return isOffset ? offsetSize : FIXED_SIZES.get(form);
}

function readVariable(reader: Reader, form: number): Value {
  switch (form) {
    case Form.string:
      return reader.cString();
    case Form.sdata:
    case Form.udata:
      return reader.bigLeb(form === Form.sdata);
    case Form.refUdata:
    case Form.strx:
    case Form.addrx:
    case Form.gnuAddressIndex:
    case Form.loclistx:
    case Form.rnglistx:
      return reader.uleb();
    case Form.block1:
      return reader.take(reader.uint(1));
    case Form.block2:
      return reader.take(reader.uint(2));
    case Form.block4:
      return reader.take(reader.uint(4));
    case Form.block:
    case Form.exprloc:
      return reader.take(reader.uleb());
    default:
      throw reader.fail(`has a value in the unknown form 0x${form.toString(16)}`);
  }
}
