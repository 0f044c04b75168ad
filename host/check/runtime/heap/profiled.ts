import type { Request } from "../../roles.js";
import type { Watched } from "../watched.js";
import { HeapBlock } from "./block.js";
import type { Origin } from "./chunks.js";

/** Notes what the allocator did with a request. Nothing is padded or held back. */
export function recordOutcome(
  watched: Watched,
  request: Request,
  result: number,
  { site, allocator }: Origin,
  trailer: number,
): void {
  const { ledger } = watched;
  const old = "address" in request ? ledger.blocks.get(request.address) : undefined;
  if (request.kind === "free") return old && ledger.remove(old);
  if (request.kind === "reset") return watched.forgetHeap();
  if (request.kind === "measure") return;

  const into = request.kind === "allocate" ? request.into : undefined;
  let address = result >>> 0;
  if (into !== undefined) address = result === 0 ? watched.word(into) : 0;
  if (address === 0) return void ledger.stats.failedCount++;
  const size = request.size - trailer;
  if (old) ledger.remove(old);
  ledger.add(new HeapBlock(address, size, address, size, allocator, site, undefined));
  if (old) ledger.countAsResize();
}
