import type { Plan } from "../../analysis/plan.js";
import type { FreedBy } from "../../model.js";
import type { Site } from "../sites.js";
import { isPlace } from "../tracer.js";
import type { Watched } from "../watched.js";
import type { HeapBlock } from "./block.js";

/** What is freeing a block, if it is not the program. A collector sweeps an object off its list. */
export function freedBy(
  watched: Watched,
  { quirks, arenas }: Plan,
  block: HeapBlock,
  site: Site,
): FreedBy | undefined {
  const word = (address: number): number => watched.word(address);
  if (
    quirks.collectors.some(
      (each) => block.size >= each.headerSize && each.owns(word, block.address),
    )
  )
    return "collector";
  const endsScope = (index: number): boolean =>
    site.calls.some((call) => isPlace(call) && call.index === index);
  return arenas.scopeEnds.some(endsScope) ? "in-arena-return" : undefined;
}
