// The page's side of a race. Stopping ends the worker, so it never waits for a frame.

import { batch, signal } from "@preact/signals";
import { byContender } from "./protocol.js";
import type { Course, Move, Order, Progress, Report } from "./protocol.js";

export type Phase = "ready" | "running" | "paused" | "stopped" | "finished";
export type RaceWorker = Pick<Worker, "postMessage" | "terminate" | "onmessage" | "onerror">;

const DEFAULT_COURSE: Course = {
  workload: "points",
  objectsPerFrame: 65_535,
  frames: 600,
  hasLongLivedHeap: false,
};
const NO_PROGRESS: Progress = { milliseconds: [], memoryBytes: byContender(() => 0) };

export class Race {
  readonly course = signal(DEFAULT_COURSE);
  readonly phase = signal<Phase>("ready");
  /** Every frame so far. */
  readonly progress = signal(NO_PROGRESS);
  #worker: RaceWorker | undefined;

  constructor(
    private readonly spawn: () => RaceWorker,
    private readonly complain: (reason: string) => void,
  ) {}

  /** Goes on with the race, or with a new one if it is over. */
  move(move: Move): void {
    (this.#worker ?? this.#begin()).postMessage({ move } satisfies Order);
    this.phase.value = move === "run" ? "running" : "paused";
  }

  restart(): void {
    this.stop();
    this.move("run");
  }

  /** What was measured stays. */
  stop(phase: Phase = "stopped"): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.phase.value = phase;
  }

  /** A race that is running starts again on the new course. */
  choose(change: Partial<Course>): void {
    const wasRunning = this.phase.value === "running";
    batch(() => {
      this.stop("ready");
      this.progress.value = NO_PROGRESS;
      this.course.value = { ...this.course.value, ...change };
      if (wasRunning) this.move("run");
    });
  }

  #begin(): RaceWorker {
    const worker = (this.#worker = this.spawn());
    const take = (report: Report): void => {
      if (worker === this.#worker) batch(() => this.#take(report));
    };
    worker.onmessage = ({ data }: MessageEvent<Report>) => take(data);
    worker.onerror = ({ message }) => take({ error: message || "its worker could not be loaded" });
    this.progress.value = NO_PROGRESS;
    worker.postMessage({ load: this.course.value } satisfies Order);
    return worker;
  }

  #take(report: Report): void {
    if ("error" in report) {
      this.stop();
      return this.complain(`the race has stopped: ${report.error}`);
    }
    const milliseconds = this.progress.value.milliseconds.concat(report.milliseconds);
    this.progress.value = { ...report, milliseconds };
    if (milliseconds.length >= this.course.value.frames) this.stop("finished");
  }
}
