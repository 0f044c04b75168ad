// Doug Lea's allocator, as Emscripten, wasi-libc and Rust have it. The word before a chunk holds its
// stride, and whether it and the chunk before it are in use.

import type { Body } from "../decode/body.js";
import { Op } from "../decode/opcodes.js";
import type { Program } from "../decode/program.js";
import type { FunctionFacts } from "../decode/survey.js";
import { joinParts, type ChunkFormat, type Parts, type Recogniser } from "./allocator.js";
import { Candidate, hookAllocation, hookRelease, wholeRelease, type TagLoad } from "./inlining.js";
import { maskedUse, masksOn } from "./masks.js";

const WORD = 4;
const MIN_STRIDE = 16;
const PREVIOUS_IN_USE = 1;
const IN_USE = 2;
const SIZE_MASK = -8;
const FLAG_MASKS = [1, 2, 3, -2];

/** The largest small request, by the alignment of chunks. malloc starts by comparing with it. */
const SMALL_LIMITS = new Map([
  [244, 8],
  [236, 16],
]);
/** The C version mixes this into the magic number that it makes when it first asks for memory. */
const SEED = 0x55555558;
/** Rust's version has no magic number, and counts down from this between looks at its segments. */
const RELEASE_CHECK_RATE = 4095;
/** Above this a free chunk goes in the last tree. Only code that files free chunks has it. */
const LAST_TREE = 0xffffff;
const SHORTEST = 100;
/** A function with more callers than this is no part of the allocator. */
const MOST_CALLERS = 32;

export const dlmalloc: Recogniser = (program, quirks) => {
  // It clears a bit of its map of bins by rotating -2.
  const candidates = (isWanted: (facts: FunctionFacts) => boolean): Candidate[] =>
    program
      .bodiesWhere((facts) => facts.length > SHORTEST && isWanted(facts))
      .filter((body) => body.hasConstants(-2))
      .map((body) => new Candidate(program, body, quirks));
  const [malloc] = candidates(({ rotates }) => rotates).flatMap((each) => mallocIn(each) ?? []);
  if (!malloc) return undefined;

  // Free unlinks chunks too, with the same code or through the same function.
  const helpers = [...program.survey[malloc.members[0]!.index]!.calls].filter(
    (index) =>
      program.survey[index]!.stores && program.graph.callersOf(index).length < MOST_CALLERS,
  );
  const others = candidates(
    ({ rotates, calls }) => rotates || helpers.some((each) => calls.has(each)),
  );
  const frees = others.flatMap(freesIn);
  const missesFree = frees.length === 0 && others.some((each) => freeingLoads(each).length > 0);
  const parts = joinParts([malloc, ...frees]);
  const reason = "free was inlined, and cannot be told from the code around it";
  return {
    ...parts,
    name: "dlmalloc",
    hasSizedLayer: malloc.isRust,
    format: formatOf(malloc.alignment),
    gaps: missesFree ? [{ kinds: ["use-after-free", "double-free", "invalid-free"], reason }] : [],
  };
};

function mallocIn(
  candidate: Candidate,
): (Parts & { alignment: number; isRust: boolean }) | undefined {
  const { body, blocks } = candidate;
  const seed = body.find(Op.i32Const, SEED).at(-1);
  const isRust = seed === undefined;
  if (isRust && !isRustMalloc(candidate)) return undefined;
  // A large constant size folds away every rotation that comes before the seed.
  const rotations = body.find(Op.i32Rotl);
  const rotation = rotations.findLast((at) => at < (seed ?? Infinity)) ?? rotations[0]!;
  const [first, last] = isRust
    ? [0, body.length - 1]
    : [Math.min(rotation, seed), Math.max(rotation, seed)];
  const { start } = blocks.closedAround(first, last);
  const sizeTest = body
    .find(Op.i32Const)
    .find((at) => at > start && at < (isRust ? rotation : first) && alignmentTestedAt(body, at));
  if (isRust && sizeTest === undefined) return undefined;
  const parts = hookAllocation(candidate, { first, last, sizeTest });
  // Without the test the chunks are only watched, and then the smaller alignment does no harm.
  const alignment = sizeTest === undefined ? 8 : alignmentTestedAt(body, sizeTest)!;
  return parts && { ...parts, alignment, isRust };
}

function alignmentTestedAt({ codes, values }: Body, at: number): number | undefined {
  const comparison = codes[at + 1];
  if (comparison === Op.i32LeU || comparison === Op.i32GtU) return SMALL_LIMITS.get(values[at]!);
  if (comparison === Op.i32LtU || comparison === Op.i32GeU)
    return SMALL_LIMITS.get(values[at]! - 1);
  return undefined;
}

function isRustMalloc({ program: { survey }, body }: Candidate): boolean {
  const grows = [body.index, ...survey[body.index]!.calls].some((index) => survey[index]!.grows);
  return grows && body.paramCount <= 2 && body.hasConstants(RELEASE_CHECK_RATE);
}

function freesIn(candidate: Candidate): Parts[] {
  const { program, body } = candidate;
  const callsFiler = (): boolean =>
    [...program.survey[body.index]!.calls].some(
      (index) => program.isDefined(index) && lastTreeTests(program.body(index)).length > 0,
    );
  const filesChunk = (start: number, end: number): boolean =>
    lastTreeTests(body).some((at) => at > start && at < end) ||
    (end === body.length - 1 && callsFiler());
  const isOnlyFree = candidate.isNamedAs("free") && program.outline.hasShape(body.index, 1, 0);
  if (startsFromPayload(program, body) || (isOnlyFree && freeingLoads(candidate).length === 0))
    return filesChunk(0, body.length - 1) ? [wholeRelease(body)] : [];
  return freeingLoads(candidate).flatMap(
    (load) => hookRelease(candidate, load, (end) => filesChunk(load.at, end)) ?? [],
  );
}

/** Free starts with a chunk's size, and with whether the chunk before it can be merged in. */
function freeingLoads(candidate: Candidate): TagLoad[] {
  return candidate.tagLoads().filter(({ at }) => {
    const masks = masksOn(candidate.body, at);
    return masks.includes(SIZE_MASK) && masks.includes(PREVIOUS_IN_USE);
  });
}

function lastTreeTests(body: Body): number[] {
  return [LAST_TREE, LAST_TREE + 1].flatMap((limit) => body.find(Op.i32Const, limit));
}

/** Older Rust calls a function for each step, and the first goes from payload to chunk. */
function startsFromPayload(program: Program, body: Body): boolean {
  const callee = body.values[1]!;
  if (!program.outline.hasShape(body.index, 2, 0) || !body.is(0, Op.localGet, 1)) return false;
  if (!body.is(1, Op.call) || !program.isDefined(callee)) return false;
  const step = program.body(callee);
  return step.length === 4 && step.is(1, Op.i32Const, -2 * WORD) && step.is(2, Op.i32Add);
}

function formatOf(alignment: number): ChunkFormat {
  const format: ChunkFormat = {
    overhead: WORD,
    strideFor: (size) => Math.max(MIN_STRIDE, Math.ceil((size + WORD) / alignment) * alignment),
    strideAt: (memory, address) => (memory.word(address - WORD) & SIZE_MASK) >>> 0,
    isInUse(memory, address) {
      const stride = format.strideAt(memory, address);
      if (address % 8 !== 0 || stride < MIN_STRIDE || !(memory.word(address - WORD) & IN_USE))
        return false;
      return (memory.word(address + stride - WORD) & PREVIOUS_IN_USE) !== 0;
    },
    write(memory, address, stride, isFirst) {
      const previous = isFirst ? memory.word(address - WORD) & PREVIOUS_IN_USE : PREVIOUS_IN_USE;
      memory.setWord(address - WORD, stride | IN_USE | previous);
    },
    tagUse(body, at, writes) {
      const use = maskedUse(body, at, writes, { size: SIZE_MASK, flags: FLAG_MASKS });
      return use ?? (body.is(at - 1, Op.i32Or) ? "surgery" : undefined);
    },
  };
  return format;
}
