import { ModuleError } from "../errors.js";
import { Decoder } from "../memory/text/decoder.js";
import { hex } from "../phrases.js";

const decoder = /* @__PURE__ */ new Decoder("utf-8");
/** A 64-bit number takes at most this many bytes as LEB128. */
const MAX_LEB_BYTES = 10;

/** A cursor over bytes that may be cut short or corrupt. Every read is checked. */
export class Reader {
  constructor(
    readonly bytes: Uint8Array,
    /** What the bytes are, for errors: "the import section". */
    readonly what: string,
    public position = 0,
    readonly end = bytes.length,
  ) {}

  get done(): boolean {
    return this.position >= this.end;
  }

  fail(problem: string): ModuleError {
    const { what, position } = this;
    return new ModuleError("MALFORMED", `${what} ${problem} (at ${hex(position)})`, { position });
  }

  u8(): number {
    if (this.position >= this.end) throw this.fail("is cut short");
    return this.bytes[this.position++]!;
  }

  /** A little-endian number of `size` bytes. It is exact up to 2 ** 53. */
  uint(size: number): number {
    const start = this.skip(size);
    let value = 0;
    for (let i = size - 1; i >= 0; i--) value = value * 256 + this.bytes[start + i]!;
    return value;
  }

  /** An unsigned LEB128 number. It is exact up to 2 ** 53. */
  uleb(): number {
    const first = this.u8();
    if (first < 0x80) return first;
    let value = first & 0x7f;
    for (let i = 1, scale = 128; i < MAX_LEB_BYTES; i++, scale *= 128) {
      const byte = this.u8();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw this.fail("has a number that is too long");
  }

  sleb(): number {
    return Number(this.bigLeb(true));
  }

  bigLeb(signed: boolean): bigint {
    let value = 0n;
    for (let i = 0; i < MAX_LEB_BYTES; i++) {
      const byte = this.u8();
      value |= BigInt(byte & 0x7f) << BigInt(7 * i);
      if (byte < 0x80) return signed ? BigInt.asIntN(7 * (i + 1), value) : value;
    }
    throw this.fail("has a number that is too long");
  }

  /** Moves on by `size` bytes, and returns where they start. */
  skip(size: number): number {
    if (size > this.end - this.position) throw this.fail("is cut short");
    return (this.position += size) - size;
  }

  take(size: number): Uint8Array {
    return this.bytes.subarray(this.skip(size), this.position);
  }

  /** A reader of the next `size` bytes, which this one passes over. */
  part(size: number, what = this.what): Reader {
    return new Reader(this.bytes, what, this.skip(size), this.position);
  }

  /** Text after its length. */
  name(): string {
    return decoder.decode(this.take(this.uleb()));
  }

  /** Text before a NUL. */
  cString(): string {
    const nul = this.bytes.indexOf(0, this.position);
    if (nul < 0 || nul >= this.end) throw this.fail("has a string with no end");
    return decoder.decode(this.bytes.subarray(this.skip(nul + 1 - this.position), nul));
  }

  /** Items after their count. Each takes at least a byte, which bounds a corrupt count. */
  vector<T>(item: (index: number) => T): T[] {
    const length = this.uleb();
    if (length > this.end - this.position) throw this.fail("is cut short");
    return Array.from({ length }, (_, index) => item(index));
  }
}
