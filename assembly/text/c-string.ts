// @ts-nocheck: TypeScript 7 does not see the methods of asc's numbers. asc checks this file.

// C strings. Each of these values is the address of the first byte and nothing more, so it passes
// to C as `char *`, and finding its length takes a scan.
//
//   ┌───────────────┬───┐
//   │ UTF-8, no NUL │ 0 │
//   └───────────────┴───┘

import { DEFAULT_ALIGN } from "../alloc/align";
import { tryAllocBlock } from "../alloc/block";
import { refuseIndex } from "../repr/index-error";
import { findNul, strlen } from "./scan";
import { decodeLossy, decodeStrict, tryDecode } from "./utf8-decode";
import { checkEncodable, encodeCString, findUnencodable, utf8Length } from "./utf8-encode";
import { findInvalidUtf8 } from "./utf8-validate";

/** A C string that something else owns. A null pointer behaves as the empty string. */
@unmanaged
export class CStr {
  protected constructor() {}

  /** Aborts unless there is a NUL within `maxBytes`, and before the end of memory. */
  @unsafe static at(address: usize, maxBytes: usize = usize.MAX_VALUE): CStr {
    if (address != 0 && findNul(address, maxBytes) == -1) {
      const where =
        maxBytes == usize.MAX_VALUE ? "before the end of memory" : `in its first ${maxBytes} bytes`;
      throw new Error(`the C string at 0x${address.toString(16)} has no NUL ${where}`);
    }
    return changetype<CStr>(address);
  }

  /** Null for a null pointer, or if there is no NUL. */
  @unsafe static tryAt(address: usize, maxBytes: usize = usize.MAX_VALUE): CStr | null {
    return findNul(address, maxBytes) == -1 ? null : changetype<CStr | null>(address);
  }

  @inline get address(): usize {
    return changetype<usize>(this);
  }

  @inline get isNull(): bool {
    return changetype<usize>(this) == 0;
  }

  /** The bytes before the NUL. */
  get length(): i32 {
    return <i32>strlen(this.address);
  }

  /** One raw byte. It scans up to `index`, so prefer `toBytes` for all of them. */
  byteAt(index: i32): u8 {
    if (this.isNull || index < 0 || findNul(this.address, <usize>index + 1) != -1)
      refuseIndex(index, this.length);
    return load<u8>(this.address + <usize>index);
  }

  /** A copy of the raw bytes, without the NUL. */
  toBytes(): StaticArray<u8> {
    const bytes = new StaticArray<u8>(this.length);
    memory.copy(changetype<usize>(bytes), this.address, <usize>bytes.length);
    return bytes;
  }

  equals(other: CStr): bool {
    const length = this.length;
    return (
      length == other.length && memory.compare(this.address, other.address, <usize>length) == 0
    );
  }

  get isUtf8(): bool {
    return findInvalidUtf8(this.address, strlen(this.address)) < 0;
  }

  /** Aborts, naming the first bad byte, unless the bytes are UTF-8. */
  toString(): string {
    return decodeStrict(this.address, strlen(this.address));
  }

  tryToString(): string | null {
    return tryDecode(this.address, strlen(this.address));
  }

  /** Puts U+FFFD in place of bytes that are not UTF-8. */
  toStringLossy(): string {
    return decodeLossy(this.address, strlen(this.address));
  }

  get __isPointer(): bool {
    return true;
  }
}

/**
 * A C string in a heap block of its own. It lives until `free`, here or through the module's
 * exported `free`.
 *
 * @example
 * const name = CString.from("hello");
 * greet(name);
 * name.free();
 */
@unmanaged
@final
export class CString extends CStr {
  /** Aborts, naming the position, if the text has a NUL or a lone surrogate. */
  static from(text: string): CString {
    checkEncodable(text);
    return changetype<CString>(encodeCString(text, heap.alloc(utf8Length(text) + 1)));
  }

  /** Null if the text has no C string, or the allocation is refused. */
  static tryFrom(text: string): CString | null {
    if (findUnencodable(text) >= 0) return null;
    const address = tryAllocBlock(utf8Length(text) + 1, DEFAULT_ALIGN);
    return address ? changetype<CString>(encodeCString(text, address)) : null;
  }

  /** Puts U+FFFD in place of lone surrogates. A NUL still aborts. */
  static fromLossy(text: string): CString {
    checkEncodable(text, true);
    return changetype<CString>(encodeCString(text, heap.alloc(utf8Length(text) + 1)));
  }

  free(): void {
    heap.free(this.address);
  }
}
