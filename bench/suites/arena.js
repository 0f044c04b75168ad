import { buildModule } from "../build-module.js";

/** @type {import("../measure.js").Comparison[]} */
export default [
  {
    title: "10,000 short-lived points a frame, in AssemblyScript",
    unit: "point",
    goals: [{ subject: "Arena", baseline: "incremental GC", faster: 20 }],

    async prepare({ tiny }) {
      const [frames, points] = tiny ? [3, 100] : [30, 10_000];
      const { withArena, withCollector } = await buildModule("points.ts");
      return {
        operations: frames * points,
        contenders: {
          Arena: () => withArena(frames, points),
          "incremental GC": () => withCollector(frames, points),
        },
      };
    },
  },
];
