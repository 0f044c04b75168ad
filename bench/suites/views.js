import { viewComparisons } from "../views/comparison.js";

export default viewComparisons({
  names: ["views", "unchecked views", "DataView"],
  goals: [
    { subject: "views", baseline: "DataView", within: 1.5 },
    { subject: "unchecked views", baseline: "DataView", within: 1.2 },
  ],
  plan: { warmUps: 30, rounds: 101 },
});
