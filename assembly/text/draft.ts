import { MAX_BLOCK_SIZE } from "../alloc/align";
import { Case, copyText, matchStart, storedSizeOf } from "./operand";
import { Str } from "./str";
import { encodePoint } from "./utf8-encode";

/**
 * The output of a rewrite, which runs twice at most. The first pass only measures the output and
 * holds it against the source. If they differ, the second writes it to a block of that exact size.
 * So no rewrite has to work out for itself whether it changes anything.
 */
@unmanaged
@final
export class Draft {
  /** 0 in the first pass. */
  block: usize;
  size: usize;
  private source: usize;
  private sourceSize: usize;
  private differs: bool;

  /** One static Draft serves all, since a rewrite calls no code of the user's. */
  static over(source: usize, sourceSize: usize): Draft {
    const draft = changetype<Draft>(memory.data(offsetof<Draft>(), sizeof<usize>()));
    draft.block = draft.size = 0;
    draft.source = source;
    draft.sourceSize = sourceSize;
    draft.differs = false;
    return draft;
  }

  /** Ends a pass, and says whether another is needed. */
  repeat(): bool {
    if (this.block || (!this.differs && this.size == this.sourceSize)) return false;
    this.block = heap.alloc(this.size);
    this.size = 0;
    return true;
  }

  put<T>(text: usize): void {
    const size = storedSizeOf<T>(text);
    if (this.block) {
      copyText<T>(text, this.block + this.size);
    } else if (size > MAX_BLOCK_SIZE - this.size) {
      throw new RangeError(
        `cannot rewrite ${this.sourceSize} bytes as more than ${MAX_BLOCK_SIZE}`,
      );
    } else if (!this.differs) {
      const left = this.sourceSize - this.size;
      this.differs = matchStart<T>(this.source + this.size, left, text, Case.Exact) < 0;
    }
    this.size += size;
  }

  putBytes(start: usize, size: usize): void {
    // The source's own bytes in their own place need no comparing.
    if (!this.block && !this.differs && start == this.source + this.size) this.size += size;
    else this.put<Str>(changetype<usize>(Str.slot().pointAt(start, size)));
  }

  putString(text: string): void {
    this.put<string>(changetype<usize>(text));
  }

  putChar(point: u32): void {
    const bytes = memory.data(4);
    this.putBytes(bytes, encodePoint(point, bytes) - bytes);
  }
}
