import { allocatorRace } from "../allocator-race.js";

const GC = "incremental GC";
const MANUAL = "heap.alloc/free";
const USUAL = ["Arena", GC, MANUAL, "minimal GC", "stub"];
const against = (baseline, limit) => ({ subject: "Arena", baseline, ...limit });

const RACES = [
  {
    title: "A list of points",
    workload: "points",
    count: 10_000,
    frames: 40,
    names: [...USUAL, "floor", "floor, zeroed"],
    goals: [
      against(GC, { faster: 30, chart: "Arena, points: against the incremental GC" }),
      against("floor", { within: 1.2, chart: "Arena, points: against no allocator at all" }),
      against("floor, zeroed"),
    ],
  },
  {
    title: "A binary tree",
    workload: "tree",
    count: 2 ** 16 - 1,
    largerCount: 2 ** 19 - 1,
    frames: 10,
    names: [...USUAL, "JS objects"],
    inJavaScript: (count) => countNodes(plant(Math.log2(count + 1) - 1)),
    goals: [
      against(GC, { faster: 15, chart: "Arena, trees: against the incremental GC" }),
      against("JS objects", { faster: 2, chart: "Arena, trees: against JavaScript objects" }),
    ],
  },
  {
    title: "Mixed sizes",
    workload: "packets",
    count: 10_000,
    frames: 20,
    names: USUAL,
    goals: [against(GC)],
  },
  {
    title: "Points beside 16 MiB of long-lived objects",
    workload: "points",
    hasLongLivedHeap: true,
    count: 10_000,
    frames: 40,
    names: ["Arena", GC, MANUAL],
    goals: [against(GC)],
  },
  {
    title: "A cache that evicts at random, so the arena is never reset",
    workload: "cache",
    count: 10_000,
    frames: 20,
    names: ["Arena", GC, MANUAL],
    goals: [against(GC), against(MANUAL)],
  },
];

/** The limits are for the usual size. At the larger one, the ratios are only shown. */
const enlarged = ({ count, largerCount = count * 10, frames, goals, ...race }) => ({
  ...race,
  count: largerCount,
  frames: Math.max(frames / 10, 2),
  goals: goals.map(({ baseline }) => against(baseline)),
});

export default RACES.flatMap((race) => [race, enlarged(race)]).map((race) =>
  allocatorRace({ ...race, title: `${race.title}, ${race.count.toLocaleString("en")} a frame` }),
);

/** Not a literal, which V8 may decide to allocate in the old generation, at ten times the cost. */
class Node {
  constructor(left, right) {
    this.left = left;
    this.right = right;
  }
}

function plant(depth) {
  return depth === 0 ? new Node(null, null) : new Node(plant(depth - 1), plant(depth - 1));
}

function countNodes({ left, right }) {
  return left ? countNodes(left) + countNodes(right) + 1 : 1;
}
