import { ownCopyOf } from "../own-copy.js";
import { LIBRARIES, OTHER_SCALARS } from "./libraries.js";

const RECT_SIZE = 32;
const PAGE_SIZE = 65_536;

/** Each contender has its own memory, so none can pass on what another wrote. */
const memoryFor = (count) =>
  new WebAssembly.Memory({ initial: Math.ceil((count * RECT_SIZE) / PAGE_SIZE) + 1 });

/** @returns {import("../measure.js").Comparison[]} */
export function viewComparisons({ names, goals, plan }) {
  let lanes;
  return ["Reading", "Writing"].map((work) => ({
    title: `${work} every field of 100,000 Rects, with 16 struct types in use`,
    unit: "Rect",
    goals,
    plan,
    async prepare({ tiny }) {
      const count = tiny ? 100 : 100_000;
      lanes ??= await Promise.all(names.map((name) => laneOf(name, count)));
      const contenders = Object.fromEntries(lanes.map((lane) => [lane.name, lane[work]]));
      return { operations: count, contenders };
    },
  }));
}

async function laneOf(name, count) {
  const library = LIBRARIES[name];
  // Code that a library's types share is fast while it has seen one. A real program shows it many.
  for (const scalar of OTHER_SCALARS) await exercise(library, scalar, Math.min(count, 2000));
  const { read, write, rects } = await exercise(library, "f64", count);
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
  const rects = open(memoryFor(count), scalar, count);
  write(rects, count, 0);
  read(rects, count);
  return { read, write, rects };
}
