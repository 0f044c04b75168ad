// Runs a race in short stints. Between two, it reports and lets an order in.

import { messageOf } from "../../errors.js";
import { ALL_CONTENDERS, CONTENDERS, byContender } from "./protocol.js";
import type { ByContender, Contender, Move, Report } from "./protocol.js";

const STINT_MILLISECONDS = 30;

export interface Clock {
  /** In milliseconds. */
  now(): number;
  /** Calls back once the orders that are waiting have been taken. */
  soon(callback: () => void): void;
}

export interface Lane {
  /** Gives a checksum of the frame's work. */
  runFrame(frame: number): number;
  memoryBytes(): number;
}

export class Runner {
  #frame = 0;
  #isRunning = false;
  #isStintDue = false;

  constructor(
    private readonly lanes: ByContender<Lane>,
    private frames: number,
    private readonly clock: Clock,
    private readonly report: (report: Report) => void,
  ) {}

  obey(move: Move): void {
    this.#isRunning = move === "run";
    if (move === "step") this.#runFor(0);
    else this.#planStint();
  }

  #planStint(): void {
    if (!this.#isRunning || this.#isStintDue || this.#frame >= this.frames) return;
    this.#isStintDue = true;
    this.clock.soon(() => {
      this.#isStintDue = false;
      if (this.#isRunning) this.#runFor(STINT_MILLISECONDS);
      this.#planStint();
    });
  }

  /** At least one frame, if any is left. */
  #runFor(duration: number): void {
    if (this.#frame >= this.frames) return;
    const deadline = this.clock.now() + duration;
    const milliseconds: ByContender<number>[] = [];
    try {
      do milliseconds.push(this.#runFrame());
      while (++this.#frame < this.frames && this.clock.now() < deadline);
    } catch (error) {
      this.frames = 0;
      return this.report({ error: `frame ${this.#frame + 1} failed: ${messageOf(error)}` });
    }
    this.report({
      milliseconds,
      memoryBytes: byContender((each) => this.lanes[each].memoryBytes()),
    });
  }

  #runFrame(): ByContender<number> {
    const checksums = new Map<Contender, number>();
    const times = byContender((contender) => {
      const start = this.clock.now();
      checksums.set(contender, this.lanes[contender].runFrame(this.#frame));
      return this.clock.now() - start;
    });
    if (new Set(checksums.values()).size === 1) return times;
    const results = ALL_CONTENDERS.map((each) => `${CONTENDERS[each]} ${checksums.get(each)}`);
    throw new Error(`the checksums differ: ${results.join(", ")}`);
  }
}
