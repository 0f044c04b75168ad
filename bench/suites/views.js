import { viewComparisons } from "../views/comparison.js";

const field = {
  names: ["views", "unchecked views", "DataView"],
  goals: [
    { subject: "views", baseline: "DataView", within: 1.5, chart: "against a DataView loop" },
    { subject: "unchecked views", baseline: "DataView", within: 1.2 },
  ],
  plan: { warmUps: 30, rounds: 201 },
};

// Growth comes last. Once any buffer in a process has been detached, V8 tests for it at each access.
export default [...viewComparisons(field), ...viewComparisons({ ...field, afterGrowth: true })];
