import { HeapBlock } from "../heap/block.js";

/** What a block's owner adds, so that a write which no probe saw can be noticed later. */
export interface Sealer {
  /** Looks for such a write, mends what the allocator needs, and reports it. */
  inspect(block: SealedBlock, moment: Moment): void;
  /** Takes the checksum of a block that has just been freed. */
  sealContents(block: SealedBlock): void;
}

/** When a block is looked at. It is `measured` when the allocator reads its size, as to resize it. */
export type Moment = "freed" | "measured" | "evicted" | "reported";

/** A block with a record of the bytes that nothing should change. */
export class SealedBlock extends HeapBlock {
  /** Absent while there is no record, or none that can be trusted. */
  sealer: Sealer | undefined = undefined;
  /** How far from its chunk's address the paint after it starts and ends, short of any tag. */
  paintStart = 0;
  paintEnd = 0;
  /** The tags before and after a guarded block. Where they are two words, the `outer` come first. */
  headTag = 0;
  tailTag = 0;
  outerHeadTag = 0;
  outerTailTag = 0;
  /** Of a freed block: the checksum, and how many bytes at each end it covers. 0 if there is none. */
  sum = 0;
  summed = 0;
  /** The bytes at its start that are a collector's, and which that may change at any time. */
  header = 0;
  /** A fault has been reported in it, which accounts for any change. */
  isExcused = false;
  /** The damage may go beyond what can be mended, so the allocator does not get it back. */
  isRuined = false;
}
