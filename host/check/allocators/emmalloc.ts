// Emscripten's small allocator. A chunk has its stride in a word at each end, and the two differ
// while it is free.

import type { Body } from "../decode/body.js";
import { Op } from "../decode/opcodes.js";
import { joinParts, type ChunkFormat, type Parts, type Recogniser } from "./allocator.js";
import { Candidate, hookAllocation, hookRelease } from "./inlining.js";

const WORD = 4;
const OVERHEAD = 2 * WORD;
const MIN_PAYLOAD = 8;
/** With these it works out which free list a size belongs in. */
const BUCKET_CONSTANTS = [110, 71];
/** The largest size that it takes, and one more. */
const SIZE_LIMITS = [-57, -56];

export const emmalloc: Recogniser = (program, quirks) => {
  const candidates = program
    .bodiesWhere(({ countsBits }) => countsBits)
    .filter(findsBuckets)
    .map((body) => new Candidate(program, body, quirks));
  const mallocs = candidates.flatMap((each) => mallocIn(each) ?? []);
  if (mallocs.length === 0) return undefined;
  return { ...joinParts([...mallocs, ...candidates.flatMap(freesIn)]), name: "emmalloc", format };
};

function findsBuckets(body: Body): boolean {
  const isAdded = (at: number): boolean => body.is(at + 1, Op.i32Add);
  return BUCKET_CONSTANTS.every((constant) => body.find(Op.i32Const, constant).some(isAdded));
}

/** Only allocating searches the 64 bits that say which lists have a chunk. */
function mallocIn(candidate: Candidate): Parts | undefined {
  const { body, blocks } = candidate;
  const [search] = body.find(Op.i64Ctz);
  const bucket = body.find(Op.i32Const, BUCKET_CONSTANTS[0]).findLast((at) => at < (search ?? 0));
  if (search === undefined) return undefined;
  const first = bucket ?? search;
  const { start } = blocks.closedAround(first, search);
  const tests = SIZE_LIMITS.flatMap((limit) => body.find(Op.i32Const, limit));
  const sizeTest = tests.find((at) => at > start && at < search);
  const alignment = body.paramCount === 2 ? 0 : undefined;
  return hookAllocation(candidate, { first, last: search, sizeTest, alignment });
}

function freesIn(candidate: Candidate): Parts[] {
  const { body } = candidate;
  const buckets = body.find(Op.i32Const, BUCKET_CONSTANTS[0]);
  // Only freeing looks at the end of the chunk before, and takes its flag off.
  const looksBack = (at: number): boolean =>
    body.find(Op.i32Const, -2).some((mask) => mask > at && mask < at + 24);
  return candidate
    .tagLoads()
    .filter(({ at }) => looksBack(at))
    .flatMap((load) => {
      const files = (end: number): boolean => buckets.some((at) => at > load.at && at < end);
      return hookRelease(candidate, load, files) ?? [];
    });
}

const format: ChunkFormat = {
  overhead: OVERHEAD,
  stretchesChunks: true,
  strideFor: (size) => Math.max(MIN_PAYLOAD, Math.ceil(size / WORD) * WORD) + OVERHEAD,
  strideAt: (memory, address) => memory.word(address - WORD),
  isInUse(memory, address) {
    const stride = memory.word(address - WORD);
    const isStride =
      address % WORD === 0 && stride % WORD === 0 && stride >= MIN_PAYLOAD + OVERHEAD;
    return isStride && memory.word(address + stride - OVERHEAD) === stride;
  },
  write(memory, address, stride) {
    memory.setWord(address - WORD, stride);
    memory.setWord(address + stride - OVERHEAD, stride);
  },
  // Its tags have no flags to show by. `malloc_usable_size` takes the overhead off the one it reads.
  tagUse(body, at, writes) {
    const next = body.is(at + 1, Op.localTee) ? at + 2 : at + 1;
    const takesOverhead =
      (body.is(next, Op.i32Const, OVERHEAD) && body.is(next + 1, Op.i32Sub)) ||
      (body.is(next, Op.i32Const, -OVERHEAD) && body.is(next + 1, Op.i32Add));
    if (!writes && takesOverhead) return "size";
    if (!findsBuckets(body)) return undefined;
    return writes ? "surgery" : "size";
  },
};
