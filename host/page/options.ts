// The options of a checked page.

import { ALLOCATOR_ROLES, type CheckOptions } from "../check/model.js";
import { checkOptions } from "../check/options.js";
import { CheckError } from "../errors.js";
import { show } from "../phrases.js";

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
  checkOptions(options);
  checkKeys(options, NAMES, "the option");
  checkKeys(options.allocator ?? {}, ALLOCATOR_ROLES, "the allocator's role");
  if (options.leaks !== undefined && typeof options.leaks !== "boolean")
    refuse(`the option leaks is a boolean, not ${show(options.leaks)}`);
}

/** @internal */
export function refuse(message: string): never {
  throw new CheckError("INVALID_OPTION", message);
}

function checkKeys(given: object, known: readonly string[], what: string): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown !== undefined) refuse(`${what} ${show(unknown)} is none of ${known.join(", ")}`);
}
