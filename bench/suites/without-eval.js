// As under a Content-Security-Policy. None of the peers generates code.

import { disableCodeGeneration } from "linmem";
import { structComparisons } from "../structs/comparison.js";
import { viewComparisons } from "../views/comparison.js";

disableCodeGeneration();

const against = (subject, baselines) => ({
  names: [subject, ...baselines],
  goals: baselines.map((baseline) => ({ subject, baseline })),
});

export default [
  ...viewComparisons({
    ...against("views", ["DataView", "memium"]),
    plan: { warmUps: 3, rounds: 9 },
  }),
  ...structComparisons(against("heap.read/write", ["typed-binary"])),
].map((comparison) => ({
  ...comparison,
  title: `Without eval: ${comparison.title.replace(/^./, (first) => first.toLowerCase())}`,
}));
