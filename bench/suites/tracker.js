import { allocatorRace } from "../allocator-race.js";

const goals = [
  { subject: "tracked alloc/free", baseline: "heap.alloc/free", within: 1.1 },
  { subject: "tracked GC", baseline: "incremental GC", within: 1.1 },
];
const names = goals.flatMap(({ subject, baseline }) => [subject, baseline]);

export default [
  { title: "The tracker, on a list of points", workload: "points", count: 10_000, frames: 20 },
  { title: "The tracker, on a binary tree", workload: "tree", count: 2 ** 16 - 1, frames: 4 },
  { title: "The tracker, on mixed sizes", workload: "packets", count: 10_000, frames: 20 },
].map((race) => allocatorRace({ ...race, goals, names }));
