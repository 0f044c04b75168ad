import { HeapBlock } from "./ledger.js";
import type { Request, Source } from "./requests.js";
import type { Site } from "./sites.js";
import type { Watched } from "./watched.js";

/** Notes what the allocator did with a request. Nothing is moved or held back. */
export function recordOutcome(
  watched: Watched,
  request: Request,
  result: number,
  source: Source,
  site: Site,
): void {
  const { ledger } = watched;
  const remove = (block: HeapBlock | undefined): void => {
    if (!block) return;
    ledger.release(block);
    ledger.forget(block);
  };
  if (request.kind === "free") return remove(ledger.blocks.get(request.address));
  if (request.kind === "reset") return ledger.blocks.forEach(remove);
  if (request.kind === "measure") return;

  const into = request.kind === "allocate" ? request.into : undefined;
  let address = result >>> 0;
  if (into !== undefined) address = result === 0 ? watched.word(into) : 0;
  if (address === 0) return void ledger.stats.failedCount++;
  const old = request.kind === "resize" ? ledger.blocks.get(request.address) : undefined;
  const size = request.size - source.trailer;
  remove(old);
  ledger.add(new HeapBlock(address, size, request.align, address, size, source, site));
  if (old) ledger.countAsResize();
}
