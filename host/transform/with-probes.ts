// linmem/probes: linmem/transform, and the exports that `linmem verify` needs.

import ReprC from "./repr-c.js";

export default class WithProbes extends ReprC {
  constructor() {
    super(true);
  }
}
