import type { Watched } from "../watched.js";
import { SealedBlock } from "./sealed-block.js";

/** Excuses each block whose poisoned bytes a reported access reaches. */
export function excuse({ shadow, ledger }: Watched, address: number, size: number): void {
  const end = address + size;
  for (let at = address; at < end;) {
    const offset = shadow.firstPoisoned(at, end - at);
    if (offset < 0) return;
    const block = ledger.around(at + offset);
    if (block instanceof SealedBlock) block.isExcused = true;
    at = block ? block.base + block.total : at + offset + 1;
  }
}
