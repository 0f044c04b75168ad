import { loopComparison } from "../loops/comparison.js";

export default [
  loopComparison({
    "for … of": 3,
    "slice.get(i)": 3,
    "slice.at(i)": 4,
    "heap.viewer(T)": 5,
    "heap.view(T, address)": 5,
    "slice[i]": undefined,
  }),
];
