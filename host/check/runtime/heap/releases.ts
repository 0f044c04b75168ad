// Freeing a block, and the ways in which that goes wrong.

import { count, hex } from "../../../phrases.js";
import type { Claim } from "../../roles.js";
import { SealedBlock } from "../host/sealed-block.js";
import type { Site } from "../sites.js";
import { isPlace, tidy } from "../tracer.js";
import type { Watched } from "../watched.js";
import type { HeapBlock } from "./block.js";
import { describePosition } from "./positions.js";

const MIN_RED_ZONE = 32;
const MAX_RED_ZONE = 1024;

export interface Release {
  readonly verb: "free" | "realloc";
  readonly address: number;
  readonly claim?: Claim | undefined;
  readonly site: Site;
}

/** An eighth of the block, within limits. */
export function redZoneFor(size: number): number {
  return Math.max(MIN_RED_ZONE, Math.min(MAX_RED_ZONE, (size >>> 3) & -MIN_RED_ZONE));
}

export function isAsClaimed({ claim: own }: HeapBlock, claim: Claim | undefined): boolean {
  return !claim || !own || (claim.size === own.size && claim.align === own.align);
}

/** Reports a release of what is not a live block, or not as it was allocated. */
export function reportRelease(watched: Watched, { verb, address, claim, site }: Release): void {
  const { ledger, findings, tracer } = watched;
  const block = ledger.blocks.get(address);
  const near = block ?? ledger.meantBy(address);
  let problem = near ? describePosition(address, 0, near) : "which is not a block of the heap";
  if (block?.freedAt) problem = `a block of ${count(block.size, "byte")} that was already freed`;
  else if (block?.claim && claim)
    problem = `as ${describeClaim(claim)}, but it was allocated as ${describeClaim(block.claim)}`;
  findings.add({
    kind: block?.freedAt ? "double-free" : "invalid-free",
    message: `${verb} of ${hex(address)}, ${problem}`,
    address,
    size: claim?.size ?? block?.size ?? 0,
    calls: tidy(tracer.capture(site.calls.find(isPlace))),
    block: near,
  });
}

/** Puts a live block in the quarantine. */
export function retire(
  { ledger, shadow, quarantine }: Watched,
  block: HeapBlock,
  site: Site,
): void {
  const sealed = block instanceof SealedBlock ? block : undefined;
  sealed?.sealer?.inspect(sealed, "freed");
  block.freedAt = site;
  ledger.release(block);
  shadow.poison(block.address, block.room);
  if (block.total <= quarantine.capacity) sealed?.sealer?.sealContents(sealed);
  quarantine.hold(block);
}

function describeClaim({ size, align }: Claim): string {
  return `${count(size, "byte")} aligned to ${align}`;
}
