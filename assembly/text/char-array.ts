import { __Flexible, InlineArray } from "../repr/inline-array";
import { findByte } from "./scan";
import { decodeLossy, decodeStrict } from "./utf8-decode";
import { checkEncodable, encodeUtf8, findUnencodable, utf8Length } from "./utf8-encode";

/**
 * C's `char name[N]` holding text. Text that fills it has no NUL.
 * @example @reprC class User { @array(16) name: CharArray; }
 */
@unmanaged
@final
export class CharArray<Length = __Flexible> extends InlineArray<u8, Length> {
  /** The bytes before the first NUL, or all of them. */
  get textLength(): i32 {
    const nul = findByte(changetype<usize>(this), <usize>this.length, 0);
    return nul < 0 ? this.length : <i32>nul;
  }

  /** Aborts, naming the first bad byte, unless the text is UTF-8. */
  toString(): string {
    return decodeStrict(changetype<usize>(this), <usize>this.textLength);
  }

  toStringLossy(): string {
    return decodeLossy(changetype<usize>(this), <usize>this.textLength);
  }

  /** Stores the text and zeroes the rest. Text that is too long aborts; it is never cut. */
  assign(text: string): void {
    if (this.tryAssign(text)) return;
    checkEncodable(text);
    throw new Error(`cannot store ${utf8Length(text)} bytes of text in char[${this.length}]`);
  }

  /** False, with nothing changed, if the text is too long or has no C string. */
  tryAssign(text: string): bool {
    if (findUnencodable(text) >= 0 || utf8Length(text) > <usize>this.length) return false;
    memory.fill(changetype<usize>(this), 0, <usize>this.length);
    encodeUtf8(text, changetype<usize>(this));
    return true;
  }
}
