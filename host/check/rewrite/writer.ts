import { EMPTY_BLOCK_TYPE, Op } from "../decode/opcodes.js";

const encoder = new TextEncoder();
/** A size is written before what it measures is, so it takes the most bytes that a u32 can. */
const SIZE_BYTES = 5;
/** Below this, a loop is faster than `set`. */
const SHORT_COPY = 24;

/** Writes the binary format. */
export class Writer {
  #bytes: Uint8Array<ArrayBuffer>;
  length = 0;

  constructor(capacity: number) {
    this.#bytes = new Uint8Array(capacity);
  }

  finish(): Uint8Array<ArrayBuffer> {
    return this.#bytes.subarray(0, this.length);
  }

  byte(value: number): this {
    if (this.length === this.#bytes.length) this.#reserve(1);
    this.#bytes[this.length++] = value;
    return this;
  }

  uleb(value: number): this {
    for (; value >= 0x80; value >>>= 7) this.byte((value & 0x7f) | 0x80);
    return this.byte(value);
  }

  sleb(value: number): this {
    for (; value >= 0x40 || value < -0x40; value >>= 7) this.byte((value & 0x7f) | 0x80);
    return this.byte(value & 0x7f);
  }

  copy(source: Uint8Array, start = 0, end = source.length): this {
    this.#reserve(end - start);
    if (end - start > SHORT_COPY) this.#bytes.set(source.subarray(start, end), this.length);
    else for (let i = start; i < end; i++) this.#bytes[this.length + i - start] = source[i]!;
    this.length += end - start;
    return this;
  }

  name(text: string): this {
    const bytes = encoder.encode(text);
    return this.uleb(bytes.length).copy(bytes);
  }

  vector<T>(items: readonly T[], write: (item: T) => void): this {
    this.uleb(items.length);
    for (const item of items) write(item);
    return this;
  }

  /** Whatever `write` writes, after its size. */
  sized(write: () => void): this {
    this.#reserve(SIZE_BYTES);
    const start = (this.length += SIZE_BYTES);
    write();
    const size = this.length - start;
    for (let i = 0; i < SIZE_BYTES; i++)
      this.#bytes[start - SIZE_BYTES + i] =
        ((size >>> (7 * i)) & 0x7f) | (i < SIZE_BYTES - 1 ? 0x80 : 0);
    return this;
  }

  /** An instruction, with an index if it takes one. */
  op(code: number, index?: number): this {
    this.byte(code);
    return index === undefined ? this : this.uleb(index);
  }

  i32(value: number): this {
    return this.byte(Op.i32Const).sleb(value | 0);
  }

  /** An i64 whose value fits an i32. */
  i64(value: number): this {
    return this.byte(Op.i64Const).sleb(value);
  }

  /** A local plus a constant. */
  sum(local: number, constant: number): this {
    this.op(Op.localGet, local);
    return constant === 0 ? this : this.i32(constant).op(Op.i32Add);
  }

  /** Starts a block that runs if the operand is not 0. */
  if(result = EMPTY_BLOCK_TYPE): this {
    return this.byte(Op.if).byte(result);
  }

  insert(position: number, bytes: Uint8Array): void {
    this.#reserve(bytes.length);
    this.#bytes.copyWithin(position + bytes.length, position, this.length).set(bytes, position);
    this.length += bytes.length;
  }

  #reserve(size: number): void {
    if (this.length + size <= this.#bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + size));
    larger.set(this.#bytes);
    this.#bytes = larger;
  }
}
