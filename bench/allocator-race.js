// A workload of `assembly/allocators.ts`, run frame by frame by each of several allocators.

import { instantiate } from "./build-module.js";
import { quantile } from "./measure.js";

const PLAN = { warmUps: 4, rounds: 15 };
const TRACKING = ["--transform", "linmem/tracking"];
/** Half a million nodes, in 16 MiB. */
const LONG_LIVED_DEPTH = 18;

/** The prefix of each one's exports, how it is built, and the export that ends its frame. */
const ALLOCATORS = {
  Arena: { prefix: "arena" },
  floor: { prefix: "floor" },
  "floor, zeroed": { prefix: "zeroedFloor" },
  "incremental GC": { prefix: "managed" },
  "heap.alloc/free": { prefix: "manual" },
  "minimal GC": { prefix: "managed", flags: ["--runtime", "minimal"], ending: "__collect" },
  stub: { prefix: "managed", flags: ["--runtime", "stub"], ending: "resetStub" },
  "tracked GC": { prefix: "managed", flags: TRACKING },
  "tracked alloc/free": { prefix: "manual", flags: TRACKING },
};

/** @returns {import("./measure.js").Comparison} */
export function allocatorRace({ title, goals, count, frames, names, ...course }) {
  return {
    title,
    goals,
    unit: "object",
    plan: PLAN,
    async prepare({ tiny }) {
      const run = tiny ? { count: 127, frames: 2 } : { count, frames };
      const lanes = [];
      for (const name of names) lanes.push(await laneOf(name, { ...course, ...run, tiny }));
      return {
        operations: run.count * run.frames,
        contenders: Object.fromEntries(lanes.map((lane) => [lane.name, lane.run])),
        details: (name) => lanes.find((lane) => lane.name === name).details(),
      };
    },
  };
}

async function laneOf(name, course) {
  const { count, frames } = course;
  const { runFrame, memory } =
    name in ALLOCATORS ? await load(ALLOCATORS[name], course) : { runFrame: course.inJavaScript };
  const times = [];
  return {
    name,
    run() {
      let checksum = 0;
      for (let frame = 0; frame < frames; frame++) {
        const start = performance.now();
        checksum += runFrame(count, frame);
        times.push(performance.now() - start);
      }
      return checksum;
    },
    details() {
      const timed = times.slice(-PLAN.rounds * frames);
      return {
        frame99Ns: quantile(timed, 0.99) * 1e6,
        worstFrameNs: quantile(timed, 1) * 1e6,
        peakBytes: memory?.buffer.byteLength,
      };
    },
  };
}

async function load({ prefix, flags = [], ending }, { workload, hasLongLivedHeap, tiny }) {
  const exports = await instantiate("allocators.ts", ...flags);
  if (hasLongLivedHeap) exports.retainTree(tiny ? 4 : LONG_LIVED_DEPTH);
  const [work, end] = [exports[`${prefix}_${workload}`], exports[ending]];
  return {
    memory: exports.memory,
    runFrame(count, frame) {
      const checksum = work(count, frame);
      end?.();
      return checksum;
    },
  };
}
