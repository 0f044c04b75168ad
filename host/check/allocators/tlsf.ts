// The allocator under AssemblyScript's incremental and minimal runtimes. The word before a chunk
// holds its usable size, and whether it and the chunk before it are free.
//
// An optimised module keeps no function that frees. It always keeps `insertBlock`, which files a
// chunk that has just been marked free, and `removeBlock`, which takes one off its list.

import { Blocks } from "../decode/blocks.js";
import type { Body } from "../decode/body.js";
import { Flow, parameterBase } from "../decode/flow.js";
import { Op } from "../decode/opcodes.js";
import type { Program } from "../decode/program.js";
import { joinParts, type ChunkFormat, type Parts, type Recogniser, type Tap } from "./allocator.js";
import { maskedUse } from "./masks.js";

const WORD = 4;
const ALIGNMENT = 16;
const FREE = 1;
const PREVIOUS_FREE = 2;
const SIZE_MASK = -4;
/** With the last, linmem's tracker tells a tag from the offset before an aligned address. */
const FLAG_MASKS = [1, 2, 3, -2, -3, ALIGNMENT - 1];
/** Every request is compared with this. */
export const LARGEST_BLOCK = 2 ** 30 - WORD;
/** Without optimisation, a function that is no longer than this reads and writes each tag. */
const ACCESSOR_LENGTH = 5;

interface Lists {
  readonly insert: number;
  readonly remove: number;
  readonly search: number;
}

export const tlsf: Recogniser = (program) => {
  const lists = findLists(program);
  if (!lists) return undefined;
  const { insert, remove, search } = lists;
  const allocations = program
    .bodiesWhere(({ calls }) => calls.has(remove) && calls.has(search))
    .map((body) => allocationIn(program, body, lists));
  if (allocations.length === 0 || allocations.includes(undefined)) return undefined;
  const spans = [...program.graph.below([insert, remove, search])]
    .filter((index) => program.isDefined(index) && program.survey[index]!.length > ACCESSOR_LENGTH)
    .map((index) => ({ index, start: 0, end: Infinity }));
  const release = { index: insert, role: "__free", kind: "core", subject: 1, bias: WORD } as const;
  return {
    ...joinParts([...(allocations as Parts[]), { members: [release], spans }]),
    name: "TLSF",
    format,
  };
};

/** All three take the root and a chunk or a size, and work out a list by counting bits. */
function findLists({ outline, survey, graph }: Program): Lists | undefined {
  const takesRoot = (results: number): number[] =>
    graph.where((index) => survey[index]!.countsBits && outline.hasShape(index, 2, results));
  const [changers, searchers] = [takesRoot(0), takesRoot(1)];
  for (const insert of changers) {
    const remove = changers.find((each) => each !== insert && survey[insert]!.calls.has(each));
    if (remove === undefined) continue;
    const isSearch = (index: number): boolean =>
      !survey[index]!.stores &&
      !survey[index]!.calls.has(remove) &&
      graph
        .callersOf(index)
        .some((caller) => caller !== insert && survey[caller]!.calls.has(remove));
    const search = searchers.find(isSearch);
    if (search !== undefined) return { insert, remove, search };
  }
  return undefined;
}

/** `allocateBlock`, or the function that it was inlined into. */
function allocationIn(program: Program, body: Body, lists: Lists): Parts | undefined {
  const { outline, survey } = program;
  const { index } = body;
  const [searched = -1] = body.find(Op.call, lists.search);
  const removal = body.find(Op.call, lists.remove).find((at) => at > searched);
  const reached = [...program.graph.below([index])].filter((each) => program.isDefined(each));
  if (
    removal === undefined ||
    !reached.some((each) => program.body(each).hasConstants(LARGEST_BLOCK))
  )
    return undefined;

  const flow = new Flow(outline, body);
  for (let at = 0; at < removal; at++) flow.step(at);
  if (outline.hasShape(index, 2, 1) && flow.peek(1).base === parameterBase(0)) {
    const member = { index, role: "__alloc", kind: "core", subject: 1, bias: WORD } as const;
    return { members: [member], spans: [{ index, start: 0, end: body.length }] };
  }

  // The chunk is ready after the statement that files what is left of it.
  const files = (at: number): boolean =>
    body.values[at] === lists.insert || survey[body.values[at]!]!.calls.has(lists.insert);
  const filing = body.find(Op.call).find((at) => at > removal && files(at));
  if (filing === undefined) return undefined;
  const blocks = new Blocks(body);
  let end = filing;
  for (let block = blocks.around(filing); block.start > removal; block = blocks.around(block.start))
    end = block.end;

  const member = { index, role: "__alloc", kind: "inlined", bias: WORD } as const;
  const sizeTest = sizeTestBefore(body, searched);
  const taps: Tap[] = [
    { index, at: removal, kind: "keep", slot: "address", from: "stack" },
    { index, at: end + 1, kind: "tell", member },
  ];
  if (sizeTest !== undefined)
    taps.unshift({ index, at: sizeTest, kind: "keep", slot: "size", from: "stack" });
  return { members: [member], taps, spans: [{ index, start: searched, end }] };
}

/** The comparison of a request with the largest block, unless the request is a constant. */
export function sizeTestBefore(body: Body, end: number): number | undefined {
  return body
    .find(Op.i32Const, LARGEST_BLOCK)
    .findLast((at) => at < end && (body.is(at + 1, Op.i32GtU) || body.is(at + 1, Op.i32GeU)));
}

const format: ChunkFormat = {
  overhead: WORD,
  strideFor: (size) => Math.ceil((size + WORD) / ALIGNMENT) * ALIGNMENT,
  strideAt: (memory, address) => ((memory.word(address - WORD) & SIZE_MASK) >>> 0) + WORD,
  isInUse: (memory, address) =>
    address % ALIGNMENT === 0 &&
    format.strideAt(memory, address) % ALIGNMENT === 0 &&
    !(memory.word(address - WORD) & FREE),
  write(memory, address, stride, isFirst) {
    const previous = isFirst ? memory.word(address - WORD) & PREVIOUS_FREE : 0;
    memory.setWord(address - WORD, (stride - WORD) | previous);
  },
  prepareToFree: (memory, address) =>
    memory.setWord(address - WORD, memory.word(address - WORD) | FREE),
  isSpare: (memory, address) =>
    address % ALIGNMENT === 0 && format.strideAt(memory, address) % ALIGNMENT === 0,
  tagUse(body, at, writes) {
    if (body.length <= ACCESSOR_LENGTH) return writes ? "flags" : "size";
    return maskedUse(body, at, writes, { size: SIZE_MASK, flags: FLAG_MASKS });
  },
};
