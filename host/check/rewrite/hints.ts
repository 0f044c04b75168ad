// Tells the engine which of the added branches are rarely taken. It then keeps their calls, and the
// saving of registers for those, out of the program's own path.

import { SECTION_KINDS } from "../../binary/sections.js";
import { Writer } from "./writer.js";

const SECTION_NAME = "metadata.code.branch_hint";

export class Hints {
  readonly #done = new Writer(1024);
  #functionCount = 0;
  readonly #current = new Writer(1024);
  #count = 0;
  #start = 0;

  /** @param start Where the function's declarations of locals are written. */
  startFunction(start: number): void {
    this.#start = start;
    this.#count = this.#current.length = 0;
  }

  /** @param position Where an `if` is written. */
  add(position: number, isLikely: boolean): void {
    this.#count++;
    this.#current.uleb(position - this.#start);
    this.#current.byte(1).byte(isLikely ? 1 : 0);
  }

  endFunction(index: number): void {
    if (this.#count === 0) return;
    this.#functionCount++;
    this.#done.uleb(index).uleb(this.#count).copy(this.#current.finish());
  }

  /** It must come before the code. */
  section(): Uint8Array {
    const out = new Writer(this.#done.length).byte(SECTION_KINDS.indexOf("custom"));
    out.sized(() => out.name(SECTION_NAME).uleb(this.#functionCount).copy(this.#done.finish()));
    return out.finish();
  }
}
