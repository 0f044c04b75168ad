// AssemblyScript's stub runtime, once it has been optimised. It bumps a cursor in a global, and the
// word before a chunk holds its usable size. With all its names it is an allocator like any other.

import type { Body } from "../decode/body.js";
import { Op } from "../decode/opcodes.js";
import { hasWholeRuntime } from "../toolchains/assemblyscript.js";
import {
  joinParts,
  type ChunkFormat,
  type Member,
  type Parts,
  type Recogniser,
} from "./allocator.js";
import type { Tap } from "./allocator.js";
import { LARGEST_BLOCK, sizeTestBefore } from "./tlsf.js";

const WORD = 4;
const ALIGNMENT = 16;
/** It sets the cursor within this many instructions of growing the memory. */
const GROWTH_REACH = 16;

export const stub: Recogniser = (program) => {
  if (hasWholeRuntime(program)) return undefined;
  const growers = program.bodiesWhere(({ grows, globalsSet }) => grows && globalsSet.size > 0);
  const [cursor] = growers.flatMap((body) => bumpsIn(body).map((at) => body.values[at]!));
  if (cursor === undefined) return undefined;
  const users = program.bodiesWhere(
    ({ globalsRead, globalsSet }) => globalsRead.has(cursor) || globalsSet.has(cursor),
  );
  if (
    !users.some(
      (body) => body.hasConstants(LARGEST_BLOCK) || body.hasConstants(65535, -65536, 15, -16),
    )
  )
    return undefined;
  return {
    ...joinParts(users.flatMap((body) => movesIn(body, cursor))),
    name: "the stub runtime",
    format: formatOf(new Set(users.map(({ index }) => index))),
    bumps: true,
    gaps: [{ kinds: ["leak", "invalid-free"], reason: "the stub runtime gives nothing back" }],
  };
};

/** It asks to double the memory, and then for only what it needs. */
function bumpsIn(body: Body): number[] {
  const growths = body.find(Op.memoryGrow);
  const afterGrowth = (at: number): boolean =>
    growths.filter((growth) => growth < at && at - growth <= GROWTH_REACH).length === 2;
  return body.find(Op.globalSet).filter(afterGrowth);
}

function movesIn(body: Body, cursor: number): Parts[] {
  const { index } = body;
  const bumps = bumpsIn(body);
  const hook = (role: Member["role"]): Member => ({ index, role, kind: "inlined", bias: WORD });
  return body.find(Op.globalSet, cursor).flatMap((at): Parts[] => {
    if (bumps.includes(at)) {
      const member = hook("__alloc");
      const sizeTest = sizeTestBefore(body, at);
      const taps: Tap[] = [
        { index, at, kind: "keep", slot: "address", from: { global: cursor } },
        { index, at, kind: "filter", member },
      ];
      const isOwn =
        sizeTest !== undefined && !bumps.some((other) => other > sizeTest && other < at);
      if (isOwn) taps.unshift({ index, at: sizeTest, kind: "keep", slot: "size", from: "stack" });
      return [{ members: [member], taps }];
    }
    // Freeing takes the cursor back to a chunk, if that is the last one.
    if (body.is(at - 2, Op.if) && body.is(at - 1, Op.localGet) && body.is(at + 1, Op.end)) {
      const member = hook("__free");
      const from = { local: body.values[at - 1]! };
      const taps: Tap[] = [
        { index, at: at - 2, kind: "keep", slot: "address", from },
        { index, at: at - 2, kind: "filter", member },
      ];
      return [{ members: [member], taps }];
    }
    if (!body.is(at - 1, Op.globalGet) && !body.is(at - 1, Op.i32Const)) return [];
    const member = hook("__reset");
    // An optimiser may have carried a constant on to an allocation in the same function.
    if (body.is(at - 1, Op.i32Const) && bumps.length > 0)
      return [{ members: [member], taps: [{ index, at, kind: "tell", member }] }];
    const taps: Tap[] = [
      { index, at, kind: "keep", slot: "address", from: { global: cursor } },
      { index, at, kind: "filter", member },
    ];
    return [{ members: [member], taps }];
  });
}

function formatOf(users: ReadonlySet<number>): ChunkFormat {
  return {
    overhead: WORD,
    strideFor: (size) => Math.ceil((size + WORD) / ALIGNMENT) * ALIGNMENT,
    strideAt: (memory, address) => memory.word(address - WORD) + WORD,
    isInUse: (_, address) => address % ALIGNMENT === 0,
    write: (memory, address, stride) => memory.setWord(address - WORD, stride - WORD),
    tagUse: ({ index }, _, writes) => (users.has(index) ? (writes ? "flags" : "size") : undefined),
  };
}
