import { fromBase64 } from "../../base64.js";
import { base64 } from "./embedded.js";
import { base64 as inArenaBase64 } from "./in-arena/embedded.js";
import { byContender, type Contender, type Course, type Order } from "./protocol.js";
import { Runner, type Clock, type Lane } from "./runner.js";

/** Half a million nodes, in 16 MiB. */
const LONG_LIVED_DEPTH = 18;

type RaceExports = {
  readonly memory: WebAssembly.Memory;
  retainTree(depth: number): void;
} & Record<`${Contender}_${Course["workload"]}`, (count: number, frame: number) => number>;

const stock = new WebAssembly.Module(fromBase64(base64));
const decorated = new WebAssembly.Module(fromBase64(inArenaBase64));
const clock: Clock = { now: () => performance.now(), soon: (callback) => setTimeout(callback) };
let runner: Runner;

function laneOf(contender: Contender, course: Course): Lane {
  const module = contender === "inArena" ? decorated : stock;
  const exports = new WebAssembly.Instance(module).exports as RaceExports;
  if (course.hasLongLivedHeap) exports.retainTree(LONG_LIVED_DEPTH);
  const run = exports[`${contender}_${course.workload}`];
  return {
    runFrame: (frame) => run(course.objectsPerFrame, frame),
    memoryBytes: () => exports.memory.buffer.byteLength,
  };
}

addEventListener("message", ({ data: order }: MessageEvent<Order>) => {
  if ("move" in order) return runner.obey(order.move);
  const lanes = byContender((contender) => laneOf(contender, order.load));
  runner = new Runner(lanes, order.load.frames, clock, (report) => postMessage(report));
});
