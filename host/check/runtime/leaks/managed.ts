// The blocks that a garbage collector in the module looks after.

import type { Collector, Quirks } from "../../toolchains/quirks.js";
import type { HeapBlock } from "../heap/block.js";
import type { Watched } from "../watched.js";

/** The collector whose object a block is, if it is one. */
export function collectorOf(
  watched: Watched,
  { collectors }: Quirks,
  block: HeapBlock,
): Collector | undefined {
  const word = (address: number): number => watched.word(address);
  return collectors.find(
    (each) =>
      block.site.isManaged || (block.size >= each.headerSize && each.owns(word, block.address)),
  );
}
