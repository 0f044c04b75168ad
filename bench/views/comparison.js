import { ownCopyOf } from "../own-copy.js";
import { LIBRARIES, OTHER_SCALARS } from "./libraries.js";

const RECT_SIZE = 32;
const PAGE_SIZE = 65_536;

/** Each contender has its own memory, so none can pass on what another wrote. */
const memoryFor = (count) =>
  new WebAssembly.Memory({ initial: Math.ceil((count * RECT_SIZE) / PAGE_SIZE) + 1 });

/** @returns {import("../measure.js").Comparison[]} */
export function viewComparisons({ names, goals, plan, afterGrowth = false }) {
  let lanes;
  return ["Reading", "Writing"].map((work) => ({
    title: `${work} every field of 100,000 Rects, ${afterGrowth ? "after the memory has grown" : "with 16 struct types in use"}`,
    unit: "Rect",
    goals: goals.map((goal) => ({
      ...goal,
      chart: goal.chart && `${work} views${afterGrowth ? " after growth" : ""}: ${goal.chart}`,
    })),
    plan,
    async prepare({ tiny }) {
      const count = tiny ? 100 : 100_000;
      lanes ??= await Promise.all(names.map((name) => laneOf(name, count, afterGrowth)));
      const contenders = Object.fromEntries(lanes.map((lane) => [lane.name, lane[work]]));
      return { operations: count, contenders };
    },
  }));
}

async function laneOf(name, count, afterGrowth) {
  const library = LIBRARIES[name];
  // Code that a library's types share is fast while it has seen one. A real program shows it many.
  for (const scalar of OTHER_SCALARS) await exercise(library, scalar, Math.min(count, 2000));
  const { read, write, memory, ...opened } = await exercise(library, "f64", count);
  if (afterGrowth) memory.grow(1);
  const rects = opened.rects instanceof DataView ? new DataView(memory.buffer) : opened.rects;
  let round = 0;
  return {
    name,
    Reading: () => read(rects, count),
    Writing() {
      write(rects, count, ++round);
      return read(rects, 50);
    },
  };
}

async function exercise({ open, loops }, scalar, count) {
  const { read, write } = (await ownCopyOf("views/loops.js"))[loops];
  const memory = memoryFor(count);
  const rects = open(memory, scalar, count);
  write(rects, count, 0);
  read(rects, count);
  return { read, write, rects, memory };
}
