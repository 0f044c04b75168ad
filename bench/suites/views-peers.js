// Apart from the comparison with DataView, because these libraries' objects flush the caches.

import { viewComparisons } from "../views/comparison.js";

const STRUCT_LIBRARIES = ["memium", "typed-struct", "buffer-backed-object"];
const PEERS = [...STRUCT_LIBRARIES, "wasm-heap-manager"];

export default viewComparisons({
  names: ["views", ...PEERS],
  goals: [
    { subject: "views", baseline: PEERS, faster: 3, chart: "against the best peer" },
    { subject: "views", baseline: STRUCT_LIBRARIES },
  ],
  plan: { warmUps: 2, rounds: 5 },
});
