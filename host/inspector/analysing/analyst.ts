// Keeps the analysis of a snapshot up to date. A large one is analysed by a worker.

import { batch, effect, signal, type ReadonlySignal } from "@preact/signals";
import { HeapAnalysis } from "../../snapshot/analysis/analysis.js";
import { analyseHeap, type Snapshot } from "../../snapshot/index.js";
import { jobOf, surveyIn, type Reply } from "./messages.js";

/** Up to these, it takes about a frame, and less than starting a worker does. */
const SMALL = { blocks: 2000, bytes: 4 << 20 };
const DRAWING_TIME = 50;

export class Analyst {
  /** Undefined until the first is ready. After an edit, the last one stands until the next is. */
  readonly result = signal<HeapAnalysis | undefined>(undefined);
  /** The part that is done, while a worker is at it. */
  readonly progress = signal<number | undefined>(undefined);
  readonly problem = signal<string | undefined>(undefined);
  readonly stop: () => void;

  constructor(snapshot: ReadonlySignal<Snapshot>) {
    this.stop = effect(() => this.#analyse(snapshot.value));
  }

  /** Returns what gives up the work. */
  #analyse(snapshot: Snapshot): (() => void) | undefined {
    const { blocks, memory } = snapshot;
    if (blocks.length <= SMALL.blocks && memory.length <= SMALL.bytes)
      return void this.#settle(analyseHeap(snapshot));
    const isStale = this.result.peek()?.blocks.columns.address !== blocks.columns.address;
    if (isStale) this.result.value = undefined;
    this.progress.value = 0;

    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onerror = () => this.#settle(undefined, "a worker could not be run");
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (typeof data === "number") return void (this.progress.value = data);
      worker.terminate();
      if (typeof data === "string") this.#settle(undefined, data);
      else this.#settle(new HeapAnalysis(snapshot, surveyIn(data)));
    };
    // Copying the memory takes a while, so the page is drawn first.
    const timer = setTimeout(() => {
      try {
        worker.postMessage(jobOf(snapshot));
      } catch {
        this.#settle(undefined, "there is no room for a copy of the memory");
      }
    }, DRAWING_TIME);
    return () => {
      clearTimeout(timer);
      worker.terminate();
    };
  }

  #settle(result: HeapAnalysis | undefined, problem?: string): void {
    batch(() => {
      this.result.value = result;
      this.progress.value = undefined;
      this.problem.value = problem;
    });
  }
}
