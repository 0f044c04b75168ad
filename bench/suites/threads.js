// The same number of allocations, made by one worker and shared between two.

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { moduleOf } from "../build-module.js";

const PAGES = 1024;
const SIZE = 20 << 20;
const FLAGS = [
  ...["--transform", "linmem/transform", "--transform", "linmem/tracking", "--runtime", "minimal"],
  ...["--enable", "threads", "--importMemory", "--sharedMemory", "--maximumMemory", `${PAGES}`],
];
const WAYS = {
  oneByOne: "SharedArena, a point at a time",
  inSlices: "SharedArena, 64 points at a time",
  onHeap: "heap.alloc and heap.free under the tracker, with threads",
};

export default Object.entries(WAYS).map(([work, title]) => ({
  title,
  unit: "point",
  plan: { warmUps: 4, rounds: 15 },
  goals: [{ subject: "two workers", baseline: "one worker" }],
  async prepare({ tiny }) {
    const count = tiny ? 128 : 1 << 20;
    const module = await moduleOf("threads.ts", ...FLAGS);
    const memory = new WebAssembly.Memory({ initial: 1, maximum: PAGES, shared: true });
    const { reserve, reset } = new WebAssembly.Instance(module, { env: { memory } }).exports;
    const address = reserve(SIZE);
    const script = new URL("../threads/worker.js", import.meta.url);
    const workers = [0, 1].map(() => new Worker(script, { workerData: { module, memory } }));

    async function shareBetween(some) {
      reset(address, SIZE);
      for (const worker of some) worker.postMessage([work, address, SIZE, count / some.length]);
      const answers = await Promise.all(some.map((worker) => once(worker, "message")));
      return answers.reduce((sum, [made]) => sum + made, 0);
    }
    return {
      operations: count,
      contenders: {
        "one worker": () => shareBetween(workers.slice(0, 1)),
        "two workers": () => shareBetween(workers),
      },
      close: () => Promise.all(workers.map((worker) => worker.terminate())),
    };
  },
}));
