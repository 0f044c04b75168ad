// Where the seals meet the findings: at each access that is reported, and at the report.

import { CheckError } from "../../../errors.js";
import { Findings, type Fault, type Tally } from "../findings.js";
import type { Watched } from "../watched.js";
import { SealedBlock, excuse } from "./sealed-block.js";

/**
 * Keeps a fault of the module's from being laid to the host as well. A read counts too, since a
 * write that follows it to the same bytes has no probe.
 */
export class ExcusingFindings extends Findings {
  watched: Watched | undefined;

  override add(fault: Fault): Tally {
    if (this.watched && fault.instruction !== undefined) {
      if (fault.block instanceof SealedBlock) fault.block.isExcused = true;
      excuse(this.watched, fault.address, fault.size);
    }
    return super.add(fault);
  }
}

/** Inspects every block. There is no program to halt here, so that does not throw. */
export function inspectAll({ ledger }: Watched): void {
  for (const block of ledger.blocks.values()) {
    try {
      if (block instanceof SealedBlock) block.sealer?.inspect(block, "reported");
    } catch (error) {
      if (!(error instanceof CheckError && error.code === "HALTED")) throw error;
    }
  }
}
