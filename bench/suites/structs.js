import { structComparisons } from "../structs/comparison.js";

const PEERS = ["typed-binary", "restructure"];

export default structComparisons({
  names: ["heap.read/write", "fromBytes/toBytes", ...PEERS],
  goals: [
    {
      subject: "heap.read/write",
      baseline: PEERS,
      faster: 5,
      chart: "whole structs: against the best peer",
    },
    { subject: "fromBytes/toBytes", baseline: PEERS },
  ],
});
