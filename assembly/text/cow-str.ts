// Copy-on-write text. `block` is 0 while the bytes are borrowed.
//
//   ┌─────────┬────────────┬───────┐
//   │ address │ byteLength │ block │
//   └─────────┴────────────┴───────┘

import { sizeOfChars } from "./characters";
import { Draft } from "./draft";
import { Case, byteLengthOf, matchStart, startOf } from "./operand";
import { putCollapsed, putHtmlEscaped, putInCase, putReplaced, putUrlEncoded } from "./rewrites";
import { decodeStrict } from "./utf8-decode";

/**
 * Text that stays borrowed until an operation changes it. One that does makes one allocation, of
 * the exact size, and frees the block that it replaces. The borrowed bytes are never written.
 *
 * @example
 * const title = CowStr.of(input).collapseSpace().escapeHtml();
 * page.push(title);
 * title.free();
 */
@unmanaged
@final
export class CowStr {
  private start: usize = 0;
  private size: usize = 0;
  private block: usize = 0;

  /** Borrows `text`, in a static slot as `Str.of` does. Free it before this place runs again. */
  @inline static of<T>(text: T): CowStr {
    const slot = changetype<CowStr>(memory.data(3 * sizeof<usize>(), sizeof<usize>()));
    slot.block = 0;
    return slot.borrow<T>(text);
  }

  /** Starts again from `text`. What it owned is freed, unless `text` is a part of that. */
  borrow<T>(text: T): CowStr {
    const start = startOf<T>(changetype<usize>(text));
    const size = byteLengthOf<T>(changetype<usize>(text));
    if (start < this.block || start > this.end) this.free();
    this.start = start;
    this.size = size;
    return this;
  }

  @inline get address(): usize {
    return this.start;
  }

  @inline get byteLength(): usize {
    return this.size;
  }

  @inline get isBorrowed(): bool {
    return this.block == 0;
  }

  replaceAll<From, To>(from: From, to: To): CowStr {
    const draft = this.draft();
    const pattern = changetype<usize>(from);
    do putReplaced<From, To>(draft, this.start, this.end, pattern, changetype<usize>(to));
    while (draft.repeat());
    return this.adopt(draft);
  }

  /** Trims, and makes each run of white space one space. */
  collapseSpace(): CowStr {
    return this.rewrite(putCollapsed);
  }

  toUpperCase(): CowStr {
    return this.rewrite((draft, start, end) => putInCase(draft, start, end, true));
  }

  /** Each character is mapped alone, so Σ becomes σ even at the end of a word. */
  toLowerCase(): CowStr {
    return this.rewrite((draft, start, end) => putInCase(draft, start, end, false));
  }

  /** Adds `prefix`, unless the text starts with it. */
  ensurePrefix<T>(prefix: T): CowStr {
    const text = changetype<usize>(prefix);
    if (matchStart<T>(this.start, this.size, text, Case.Exact) >= 0) return this;
    const draft = this.draft();
    do {
      draft.put<T>(text);
      draft.putBytes(this.start, this.size);
    } while (draft.repeat());
    return this.adopt(draft);
  }

  /** Puts `marker` in place of whatever follows the first `count` characters. */
  truncateChars(count: i32, marker: string = ""): CowStr {
    if (count < 0) throw new RangeError(`cannot truncate to ${count} characters`);
    const kept = sizeOfChars(this.start, this.size, count);
    if (kept == this.size) return this;
    const draft = this.draft();
    do {
      draft.putBytes(this.start, kept);
      draft.putString(marker);
    } while (draft.repeat());
    return this.adopt(draft);
  }

  /** Escapes `&`, `<`, `>` and both quotes. */
  escapeHtml(): CowStr {
    return this.rewrite(putHtmlEscaped);
  }

  /** Percent-encodes every byte but letters, digits and `-._~`. */
  encodeUrl(): CowStr {
    return this.rewrite(putUrlEncoded);
  }

  /** Aborts, naming the first bad byte, unless the bytes are UTF-8. */
  toString(): string {
    return decodeStrict(this.start, this.size);
  }

  /** Frees its block, if it has one, and leaves it empty. */
  free(): void {
    if (this.block) heap.free(this.block);
    this.start = this.size = this.block = 0;
  }

  @inline get __size(): usize {
    return 3 * sizeof<usize>();
  }

  @inline get __align(): usize {
    return sizeof<usize>();
  }

  /** No bytes can be trusted to name text, or a block to free. */
  __isValid(): bool {
    return this.size == 0 && this.block == 0;
  }

  @inline private get end(): usize {
    return this.start + this.size;
  }

  private draft(): Draft {
    return Draft.over(this.start, this.size);
  }

  private rewrite(pass: (draft: Draft, start: usize, end: usize) => void): CowStr {
    const draft = this.draft();
    do pass(draft, this.start, this.end);
    while (draft.repeat());
    return this.adopt(draft);
  }

  private adopt(draft: Draft): CowStr {
    if (!draft.block) return this;
    this.free();
    this.start = this.block = draft.block;
    this.size = draft.size;
    return this;
  }
}
