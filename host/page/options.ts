// The options of a checked page.

import type { CheckOptions } from "../check/model.js";
import { checkExactly } from "../check/options.js";

export interface PageOptions extends Pick<
  CheckOptions,
  "allocator" | "halt" | "suppressions" | "quarantineBytes" | "allCallers"
> {
  /** False leaves the search for leaks out of reports and snapshots. */
  readonly leaks?: boolean;
}

const NAMES = [
  "allocator",
  "halt",
  "suppressions",
  "quarantineBytes",
  "allCallers",
  "leaks",
] as const satisfies (keyof PageOptions)[];

/** @internal Refuses a wrong option where it is given. Later, it would only leave a module unchecked. */
export function checkPageOptions(options: PageOptions): void {
  checkExactly(options, NAMES);
}
