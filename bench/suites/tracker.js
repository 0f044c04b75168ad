import { allocatorRace } from "../allocator-race.js";

const PAIRS = [
  { subject: "tracked alloc/free", baseline: "heap.alloc/free", use: "by hand" },
  { subject: "tracked GC", baseline: "incremental GC", use: "GC" },
];

export default [
  { what: "a list of points", workload: "points", count: 10_000, frames: 20 },
  { what: "a binary tree", workload: "tree", count: 2 ** 16 - 1, frames: 4 },
  { what: "mixed sizes", workload: "packets", count: 10_000, frames: 20, isCharted: true },
].map(({ what, isCharted, ...race }) =>
  allocatorRace({
    ...race,
    title: `The tracker, on ${what}`,
    names: PAIRS.flatMap(({ subject, baseline }) => [subject, baseline]),
    goals: PAIRS.map(({ use, ...pair }) => ({
      ...pair,
      within: 1.1,
      chart: isCharted && `Tracker, ${what}, ${use}: against the stock allocator`,
    })),
  }),
);
