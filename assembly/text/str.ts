// Borrowed text: two words somewhere in memory, laid out as a Slice<u8> is. AssemblyScript cannot
// return two words without allocating, so a method narrows its own Str or fills one that it is
// given. None changes the text or touches the heap, apart from those that make a `string`.
//
//   ┌─────────┬────────────┐
//   │ address │ byteLength │
//   └─────────┴────────────┘

import { Arena } from "../alloc/arena";
import { Fill } from "../alloc/fill";
import { refuseIndex } from "../repr/index-error";
import {
  charSize,
  charStart,
  countChars,
  firstChar,
  leadingSpace,
  sizeBeforeSpace,
  sizeOfChars,
} from "./characters";
import {
  Case,
  Mismatch,
  byteLengthOf,
  copyText,
  hashOf,
  matchStart,
  startOf,
  storedSizeOf,
} from "./operand";
import { findByte } from "./scan";
import { findFirst, findLast, separatorSize } from "./search";
import { decodeLossy, decodeStrict, tryDecode } from "./utf8-decode";
import { findInvalidUtf8 } from "./utf8-validate";

const enum Ascii {
  LineFeed = 0x0a,
  CarriageReturn = 0x0d,
}

/**
 * Bytes that something else owns, usually UTF-8. Offsets count bytes. A text argument may be a
 * `string`, `Str`, `StrBuf`, `CowStr`, `CStr`, `CharArray` or `Slice<u8>`.
 *
 * @example
 * const rest = Str.of(row);
 * const field = Str.slot();
 * while (rest.nextField(",", field)) if (field.trim().equals("b")) found++;
 */
@unmanaged
@final
export class Str {
  private start: usize = 0;
  private size: usize = 0;

  /**
   * A null Str in static memory. Each place that calls this has one slot, as with a `static` local
   * in C: the next pass through that place, in a loop or by recursion, takes the slot again.
   */
  @inline static slot(): Str {
    return changetype<Str>(memory.data(2 * sizeof<usize>(), sizeof<usize>())).pointAt(0, 0);
  }

  /** Borrows `text`, in a static slot as `slot` does. */
  @inline static of<T>(text: T): Str {
    return changetype<Str>(memory.data(2 * sizeof<usize>(), sizeof<usize>())).borrow<T>(text);
  }

  /** A copy of `text`. The Str's own two words are in the arena too. */
  static from<T>(text: T, arena: Arena): Str {
    const size = storedSizeOf<T>(changetype<usize>(text));
    const block = arena.allocBytes(offsetof<Str>() + size, sizeof<usize>(), Fill.None);
    return copyInto<T>(block, changetype<usize>(text), size);
  }

  /** Null if the text does not fit. A lone surrogate still aborts. */
  static tryFrom<T>(text: T, arena: Arena): Str | null {
    const size = storedSizeOf<T>(changetype<usize>(text));
    const block = arena.tryAllocBytes(offsetof<Str>() + size, sizeof<usize>(), Fill.None);
    return block ? copyInto<T>(block, changetype<usize>(text), size) : null;
  }

  @unsafe @inline pointAt(address: usize, byteLength: usize): Str {
    this.start = address;
    this.size = byteLength;
    return this;
  }

  /** Makes this refer to the bytes of `text`. */
  @inline borrow<T>(text: T): Str {
    const source = changetype<usize>(text);
    return this.pointAt(startOf<T>(source), byteLengthOf<T>(source));
  }

  @inline get address(): usize {
    return this.start;
  }

  @inline get byteLength(): usize {
    return this.size;
  }

  @inline get isEmpty(): bool {
    return this.size == 0;
  }

  /** Code points. Bytes that `toStringLossy` shows as one U+FFFD count as one. */
  get charCount(): i32 {
    return countChars(this.start, this.size);
  }

  get isUtf8(): bool {
    return findInvalidUtf8(this.start, this.size) < 0;
  }

  @inline byteAt(index: i32): u8 {
    if (<usize>index >= this.size) refuseIndex(index, <i32>this.size);
    return load<u8>(this.start + <usize>index);
  }

  @inline equals<T>(other: T, mode: Case = Case.Exact): bool {
    const text = changetype<usize>(other);
    if (!isString<T>()) {
      if (byteLengthOf<T>(text) != this.size) return false;
    }
    return matchStart<T>(this.start, this.size, text, mode) == <isize>this.size;
  }

  /** -1, 0 or 1, in the order of the bytes, which is that of the code points. */
  compare<T>(other: T, mode: Case = Case.Exact): i32 {
    const matched = matchStart<T>(this.start, this.size, changetype<usize>(other), mode);
    if (matched == <isize>this.size) return 0;
    return matched == Mismatch.Before ? -1 : 1;
  }

  /** The same for texts that are equal in `mode`. */
  hash(mode: Case = Case.Exact): u32 {
    return hashOf<Str>(changetype<usize>(this), mode);
  }

  @inline startsWith<T>(prefix: T, mode: Case = Case.Exact): bool {
    return matchStart<T>(this.start, this.size, changetype<usize>(prefix), mode) >= 0;
  }

  endsWith<T>(suffix: T, mode: Case = Case.Exact): bool {
    const text = changetype<usize>(suffix);
    const size = byteLengthOf<T>(text);
    return size <= this.size && matchStart<T>(this.start + this.size - size, size, text, mode) >= 0;
  }

  @inline includes<T>(needle: T): bool {
    return findFirst<T>(this.start, this.size, changetype<usize>(needle)) >= 0;
  }

  /** The offset of the first `needle` at or after `from`, or -1. */
  indexOf<T>(needle: T, from: i32 = 0): i32 {
    const skipped = min(<usize>max(from, 0), this.size);
    const index = findFirst<T>(
      this.start + skipped,
      this.size - skipped,
      changetype<usize>(needle),
    );
    return index < 0 ? -1 : <i32>(skipped + <usize>index);
  }

  lastIndexOf<T>(needle: T): i32 {
    return <i32>findLast<T>(this.start, this.size, changetype<usize>(needle));
  }

  /** The last offset, up to `index`, at which the text can be cut. */
  floorCharBoundary(index: i32): i32 {
    return <i32>charStart(this.start, this.size, min(<usize>max(index, 0), this.size));
  }

  /** Narrows to these bytes. Aborts if they are out of range, or cut a character. */
  slice(start: i32, end: i32 = <i32>this.size): Str {
    if (!this.trySlice(start, end)) throw new RangeError(this.explainSlice(start, end));
    return this;
  }

  /** False, with nothing changed, where `slice` aborts. */
  trySlice(start: i32, end: i32 = <i32>this.size): bool {
    if (start > end || this.floorCharBoundary(start) != start) return false;
    if (this.floorCharBoundary(end) != end) return false;
    this.pointAt(this.start + <usize>start, <usize>(end - start));
    return true;
  }

  /** Narrows to these characters, or as many of them as there are. */
  sliceChars(start: i32, end: i32 = i32.MAX_VALUE): Str {
    if (start < 0 || start > end) throw new RangeError(`cannot slice characters ${start}..${end}`);
    this.skip(sizeOfChars(this.start, this.size, start));
    this.size = sizeOfChars(this.start, this.size, end - start);
    return this;
  }

  trim(): Str {
    const size = sizeBeforeSpace(this.start, this.size);
    const skipped = leadingSpace(this.start, size);
    return this.pointAt(this.start + skipped, size - skipped);
  }

  trimStart(): Str {
    return this.skip(leadingSpace(this.start, this.size));
  }

  trimEnd(): Str {
    return this.pointAt(this.start, sizeBeforeSpace(this.start, this.size));
  }

  /** Drops `prefix`, if the text starts with it. */
  @inline stripPrefix<T>(prefix: T, mode: Case = Case.Exact): bool {
    const matched = matchStart<T>(this.start, this.size, changetype<usize>(prefix), mode);
    if (matched >= 0) this.skip(<usize>matched);
    return matched >= 0;
  }

  stripSuffix<T>(suffix: T, mode: Case = Case.Exact): bool {
    if (!this.endsWith<T>(suffix, mode)) return false;
    this.size -= byteLengthOf<T>(changetype<usize>(suffix));
    return true;
  }

  /**
   * Gives `head` what is before the first `separator`, and keeps what is after it. Without one it
   * returns false, and changes neither.
   */
  @inline splitOnce<T>(separator: T, head: Str): bool {
    return this.splitAtFirst<T>(changetype<usize>(separator), head);
  }

  /**
   * Moves the next field to `field`. The fields are those of JavaScript's `split`, so an empty text
   * has one. After the last, this Str is null, and a null Str has none.
   */
  @inline nextField<T>(separator: T, field: Str): bool {
    if (this.start == 0) return false;
    if (!this.splitAtFirst<T>(changetype<usize>(separator), field)) {
      this.moveTo(field, this.size, 0);
      this.start = 0;
    }
    return true;
  }

  /** Moves the next line to `line`, without its LF or CRLF. The last line needs no ending. */
  nextLine(line: Str): bool {
    if (this.size == 0) return false;
    const end = findByte(this.start, this.size, <u8>Ascii.LineFeed);
    if (end < 0) {
      this.moveTo(line, this.size, 0);
    } else {
      const returns = usize(end > 0 && load<u8>(this.start + end - 1) == Ascii.CarriageReturn);
      this.moveTo(line, <usize>end - returns, returns + 1);
    }
    return true;
  }

  /** Drops the first character and returns it: U+FFFD if it is ill-formed, and -1 at the end. */
  nextChar(): i32 {
    if (this.size == 0) return -1;
    const point = firstChar(this.start, this.size);
    this.skip(charSize(this.start, this.size));
    return <i32>point;
  }

  /** Aborts, naming the first bad byte, unless the bytes are UTF-8. */
  toString(): string {
    return decodeStrict(this.start, this.size);
  }

  tryToString(): string | null {
    return tryDecode(this.start, this.size);
  }

  /** Puts U+FFFD in place of bytes that are not UTF-8. */
  toStringLossy(): string {
    return decodeLossy(this.start, this.size);
  }

  @inline get __size(): usize {
    return 2 * sizeof<usize>();
  }

  @inline get __align(): usize {
    return sizeof<usize>();
  }

  /** No bytes can be trusted to be a Str: they would point anywhere. */
  __isValid(): bool {
    return this.size == 0;
  }

  private splitAtFirst<T>(separator: usize, head: Str): bool {
    const gap = separatorSize<T>(separator);
    const index = findFirst<T>(this.start, this.size, separator);
    if (index >= 0) this.moveTo(head, <usize>index, gap);
    return index >= 0;
  }

  /** Gives `head` the first `size` bytes, and drops them and `gap` more. */
  @inline private moveTo(head: Str, size: usize, gap: usize): void {
    if (head == this) throw new Error("cannot split a Str into itself: the rest would be lost");
    head.pointAt(this.start, size);
    this.skip(size + gap);
  }

  @inline private skip(size: usize): Str {
    return this.pointAt(this.start + size, this.size - size);
  }

  private explainSlice(start: i32, end: i32): string {
    const attempt = `cannot slice bytes ${start}..${end}`;
    if (start < 0 || start > end || <usize>end > this.size)
      return `${attempt}: the length is ${this.size}`;
    const inside = this.floorCharBoundary(start) == start ? end : start;
    return `${attempt}: ${inside} is inside the character at ${this.floorCharBoundary(inside)}`;
  }
}

/** SAFETY: `block` has room for a Str and `size` bytes after it. */
function copyInto<T>(block: usize, text: usize, size: usize): Str {
  copyText<T>(text, block + offsetof<Str>());
  return changetype<Str>(block).pointAt(block + offsetof<Str>(), size);
}
