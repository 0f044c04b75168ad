// A large snapshot is expanded by workers, which is quicker and leaves the page free.

import { MAX_PIECE, type Inflate } from "../../snapshot/container.js";
import { decodeSnapshot, type Snapshot } from "../../snapshot/index.js";
import { inflate } from "../../snapshot/inflate.js";
import type { Job, Outcome } from "./worker.js";

/** Below this, starting the workers takes longer than they save. */
const LARGE = 4 * MAX_PIECE;
const MAX_WORKERS = 4;

export async function decodeWithWorkers(file: Blob): Promise<Snapshot> {
  const workers: Worker[] = [];
  const inflatersFor = (size: number): Inflate[] => {
    if (size < LARGE) return [inflate];
    while (workers.length < Math.min(navigator.hardwareConcurrency || 1, MAX_WORKERS))
      workers.push(new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
    return workers.map(inflaterIn);
  };
  try {
    return await decodeSnapshot(file, { inflatersFor });
  } finally {
    for (const worker of workers) worker.terminate();
  }
}

function inflaterIn(worker: Worker): Inflate {
  let buffer = new ArrayBuffer(MAX_PIECE);
  const hasFailed = new Promise<undefined>(
    (resolve) => (worker.onerror = () => resolve(undefined)),
  );
  return async (piece, into) => {
    const done = new Promise<Outcome>((resolve) => {
      worker.onmessage = ({ data }: MessageEvent<Outcome>) => resolve(data);
    });
    worker.postMessage({ piece, bytes: new Uint8Array(buffer, 0, into.length) } satisfies Job, [
      buffer,
    ]);
    const outcome = await Promise.race([done, hasFailed]);
    if (!outcome) throw new Error("a worker could not be loaded to expand it");
    buffer = outcome.bytes.buffer;
    into.set(outcome.bytes);
    return outcome.isWhole;
  };
}
