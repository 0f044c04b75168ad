// One read of the shadow gives the bits of 57 bytes, which is most of a struct. So a probe keeps what
// it read in a local, a window, and later accesses through the same pointer only test that.
//
//   p->a    window = the shadow's bits from p on;   test the window's bits for a
//   p->b                                            test the window's bits for b

import type { Body } from "../decode/body.js";
import { Op, closesBlock, opensBlock } from "../decode/opcodes.js";
import type { Target } from "../decode/targets.js";
import { Trail } from "../decode/trail.js";

/** A 64-bit load has this many bits left, whichever bit of its first byte it starts at. */
const WINDOW_SIZE = 57;
/** How far before its first access a window may start. Whole bytes of the shadow. */
const WINDOW_STEP = 48;
/** Each takes a local, and so some of the engine's stack. */
export const WINDOW_COUNT = 8;

export interface Window {
  /** Which of the locals it is in. Past the last of them, it serves one access only. */
  readonly slot: number;
  readonly base: number;
  readonly start: number;
  /** How many loops it was read in. */
  readonly depth: number;
  /** False once it is not true, or not read, on some path to here. */
  isValid: boolean;
}

export class Windows {
  readonly #body: Body;
  readonly #trail: Trail<Window>;
  /** The window that each local last held, least recently used first. */
  readonly #held: Window[] = [];
  /** For each open block, whether it is a loop. */
  readonly #blocks: boolean[] = [];
  #depth = 0;

  constructor(body: Body) {
    this.#body = body;
    this.#trail = new Trail(body, (window) => (window.isValid = false));
  }

  step(at: number): void {
    const code = this.#body.codes[at]!;
    this.#trail.step(at);
    if (opensBlock(code)) {
      this.#blocks.push(code === Op.loop);
      if (code === Op.loop) this.#enterLoop();
    } else if (closesBlock(code) && this.#blocks.pop()) this.#depth--;
  }

  forgetAll(): void {
    this.#trail.forgetAll();
  }

  /** The window that already has these bytes. */
  find({ base, offset, access }: Target): Window | undefined {
    const held = this.#held;
    for (let nth = held.length - 1; nth >= 0; nth--) {
      const window = held[nth]!;
      if (!window.isValid || window.base !== base) continue;
      if (offset < window.start || offset + access.size > window.start + WINDOW_SIZE) continue;
      held.copyWithin(nth, nth + 1)[held.length - 1] = window;
      return window;
    }
    return undefined;
  }

  /** It never starts before the instruction's operand, since that could wrap round. */
  open({ base, offset, memoryOffset, access }: Target): Window {
    const lead = (memoryOffset >>> 0) % WINDOW_STEP;
    const start = offset - (lead + access.size > WINDOW_SIZE ? lead % 8 : lead);
    const slot = base > 0 ? this.#takeSlot() : WINDOW_COUNT;
    const window = { slot, base, start, depth: this.#depth, isValid: true };
    if (slot < WINDOW_COUNT) {
      this.#held.push(window);
      this.#trail.push(window);
    }
    return window;
  }

  /** A window from outside the innermost loop keeps its local, since the next turn may test it. */
  #takeSlot(): number {
    const held = this.#held;
    let nth = held.findIndex(({ isValid }) => !isValid);
    if (nth < 0 && held.length < WINDOW_COUNT) return held.length;
    if (nth < 0) nth = held.findIndex(({ depth }) => depth >= this.#depth);
    return nth < 0 ? WINDOW_COUNT : held.splice(nth, 1)[0]!.slot;
  }

  /** Leaves half of the locals to the loop. */
  #enterLoop(): void {
    const open = this.#held.filter(({ isValid }) => isValid);
    for (const window of open.slice(0, -WINDOW_COUNT / 2)) window.isValid = false;
    this.#depth++;
  }
}
