import { waysAmongOtherTypes } from "./particles.js";

/**
 * @param {Record<string, number | undefined>} limits For each way, how many times a `DataView`
 * loop's time it may take.
 * @returns {import("../measure.js").Comparison}
 */
export function loopComparison(limits) {
  return {
    title: "Two fields of 100,000 structs, with ten other types in use, after the memory has grown",
    unit: "struct",
    plan: { warmUps: 20, rounds: 61 },
    goals: Object.entries(limits).map(([subject, within]) => ({
      subject,
      baseline: "DataView",
      within,
    })),
    async prepare({ tiny }) {
      const count = tiny ? 100 : 100_000;
      const contenders = await waysAmongOtherTypes("loops/ways.js", { count, tiny });
      return { operations: count, contenders };
    },
  };
}
