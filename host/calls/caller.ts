import type { AddressSize } from "../heap/address-size.js";
import type { Temporaries } from "./temporaries.js";

/** What the parts of one bound function share. */
export interface Caller {
  readonly temporaries: Temporaries;
  readonly addressSize: AddressSize;
  /** The export. A callback's own arguments and result have none. */
  readonly exported?: CallableFunction;
}
