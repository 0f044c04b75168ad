import { DEFAULT_ALIGN, MAX_BLOCK_SIZE } from "../alloc/align";
import { tryAllocBlock } from "../alloc/block";
import { copyText, storedSizeOf } from "./operand";
import { Str } from "./str";
import { encodePoint, encodedSize, isSurrogate } from "./utf8-encode";

/**
 * Growable text in a heap block of its own. As with an Arena, `free` releases the block and the
 * collector does not, so a Str borrowed from it is good until the text grows, shrinks or is freed.
 *
 * @example
 * const path = new StrBuf().push(directory).push("/").push(name);
 * open(Str.of(path));
 * path.free();
 */
@final
export class StrBuf {
  private block: usize = 0;
  private size: usize = 0;
  private room: usize = 0;

  constructor(capacity: usize = 0) {
    this.reserve(capacity);
  }

  /** Never 0, since a null Str is not quite an empty one: it has no fields. */
  get address(): usize {
    return this.block ? this.block : memory.data(1);
  }

  get byteLength(): usize {
    return this.size;
  }

  get capacity(): usize {
    return this.room;
  }

  /** Appends any text, which may be a part of this one. */
  push<T>(text: T): StrBuf {
    const size = storedSizeOf<T>(changetype<usize>(text));
    const old = this.block;
    if (!this.tryGrow(size)) this.refuse(size);
    copyText<T>(changetype<usize>(text), this.block + this.size);
    this.size += size;
    this.releaseIfMoved(old);
    return this;
  }

  pushChar(point: i32): StrBuf {
    if (<u32>point > 0x10ffff || isSurrogate(point))
      throw new RangeError(`cannot encode as UTF-8: ${point} is not a Unicode scalar value`);
    this.reserve(encodedSize(point));
    this.size = encodePoint(point, this.block + this.size) - this.block;
    return this;
  }

  /** Makes room for `extra` more bytes. */
  reserve(extra: usize): void {
    if (!this.tryReserve(extra)) this.refuse(extra);
  }

  /** False, with nothing changed, if the allocation is refused. */
  tryReserve(extra: usize): bool {
    const old = this.block;
    if (!this.tryGrow(extra)) return false;
    this.releaseIfMoved(old);
    return true;
  }

  /** Keeps the whole characters among the first `byteLength` bytes, and all the capacity. */
  truncate(byteLength: usize): StrBuf {
    this.size = <usize>Str.of(this).floorCharBoundary(<i32>min(byteLength, this.size));
    return this;
  }

  /** Aborts, naming the first bad byte, unless the bytes are UTF-8. */
  toString(): string {
    return Str.of(this).toString();
  }

  /** Leaves it empty and usable, so a second `free` does nothing. */
  free(): void {
    if (this.block) heap.free(this.block);
    this.block = this.size = this.room = 0;
  }

  /** Leaves the old block to the caller, who may still have to read from it. */
  private tryGrow(extra: usize): bool {
    if (extra <= this.room - this.size) return true;
    if (extra > MAX_BLOCK_SIZE - this.size) return false;
    const room = max(this.size + extra, min(this.room << 1, MAX_BLOCK_SIZE));
    const block = tryAllocBlock(room, DEFAULT_ALIGN);
    if (!block) return false;
    memory.copy(block, this.block, this.size);
    this.block = block;
    this.room = room;
    return true;
  }

  private releaseIfMoved(old: usize): void {
    if (old && old != this.block) heap.free(old);
  }

  private refuse(extra: usize): void {
    throw new Error(`cannot allocate room for ${extra} more bytes in a StrBuf of ${this.size}`);
  }
}
