import { CheckError } from "../../../errors.js";
import type { Watched } from "../watched.js";
import { SealedBlock } from "./sealed-block.js";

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
