import { count, hex } from "../../../phrases.js";
import type { Variable } from "../../model.js";

/** Where the `size` bytes at `address` lie, which are not all in the variable. */
export function describeOverrun(address: number, size: number, variable: Variable): string {
  const end = variable.address + variable.size;
  const which = describeVariable(variable);
  if (address < variable.address)
    return `${count(variable.address - address, "byte")} before ${which}`;
  if (address >= end) return `${count(address - end, "byte")} after ${which}`;
  return `which ends ${count(address + size - end, "byte")} after ${which}`;
}

function describeVariable({ kind, name, function: owner, address, size }: Variable): string {
  const extent = `${count(size, "byte")} at ${hex(address)}`;
  const named = name === undefined ? "" : `\`${name}\`, `;
  switch (kind) {
    case "local":
      return `${named}a local of ${extent} in ${owner}`;
    case "static":
      return `${named}a static array of ${extent}`;
    case "alloca":
      return `an alloca or a temporary of ${extent} in ${owner}`;
    case "frame":
      return `the frame of ${owner}, which has ${extent}`;
  }
}
