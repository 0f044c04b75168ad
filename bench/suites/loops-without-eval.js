// As under a Content-Security-Policy.

import { disableCodeGeneration } from "linmem";
import { loopComparison } from "../loops/comparison.js";

disableCodeGeneration();

const comparison = loopComparison({
  "for … of": 10,
  "slice.get(i)": 10,
  "slice.at(i)": 10,
  "heap.viewer(T)": 10,
  "heap.view(T, address)": undefined,
  "slice[i]": undefined,
});

export default [{ ...comparison, title: `Without eval. ${comparison.title}` }];
