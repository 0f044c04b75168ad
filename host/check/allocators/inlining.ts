// An optimiser inlines a function that has one caller, so in a small program malloc and free may be
// blocks in the middle of `main`. These tell the function from the block, and say how to hook each.

import { Blocks, type Block } from "../decode/blocks.js";
import type { Body } from "../decode/body.js";
import { CONSTANT, Flow, parameterBase, type Value } from "../decode/flow.js";
import { EMPTY_BLOCK_TYPE, Op, isDirectCall, isIndirectCall } from "../decode/opcodes.js";
import type { Program } from "../decode/program.js";
import { accessAt, targetAt, type Accessors } from "../decode/targets.js";
import type { Role } from "../roles.js";
import type { Quirks } from "../toolchains/quirks.js";
import type { Member, Operand, Parts, Tap } from "./allocator.js";

const TAG = -4;
/** `free` reads the tag within this many instructions of its test for null. */
const NULL_TEST_REACH = 16;

/** One function, to be searched. */
export class Candidate {
  readonly blocks: Blocks;

  readonly #accessors: Accessors;

  constructor(
    readonly program: Program,
    readonly body: Body,
    private readonly quirks: Quirks,
  ) {
    this.blocks = new Blocks(body);
    this.#accessors = new Map(quirks.accessors);
  }

  /** Which parameter is on top of the stack just before an instruction, if one is, unchanged. */
  parameterAt(at: number): number | undefined {
    const { body } = this;
    const local = body.values[at - 1]!;
    if (!body.is(at - 1, Op.localGet) || local >= body.paramCount) return undefined;
    const sets = [...body.find(Op.localSet, local), ...body.find(Op.localTee, local)];
    return sets.every((set) => set > at) ? local : undefined;
  }

  /** Whether the function's name says that it has this role, and so that it has no other job. */
  isNamedAs(role: Role): boolean {
    const name = this.program.nameOf(this.body.index) ?? "";
    return this.quirks.roleNames.some(([each, pattern]) => each === role && pattern.test(name));
  }

  /** A call that never returns, as that of `abort`, does not count. */
  calls(at: number): boolean {
    const code = this.body.codes[at]!;
    return (
      (isDirectCall(code) || isIndirectCall(code)) &&
      !this.#accessAt(at) &&
      !this.body.is(at + 1, Op.unreachable)
    );
  }

  /** The first instruction in a range that others could notice, apart from a move of the stack. */
  firstEffect(start: number, end: number): number | undefined {
    const { codes, values, index } = this.body;
    const { frameGlobals } = this.program.survey[index]!;
    for (let at = start; at < end; at++) {
      const setsGlobal = codes[at] === Op.globalSet && !frameGlobals.has(values[at]!);
      if (setsGlobal || this.calls(at) || this.#accessAt(at)?.writes) return at;
    }
    return undefined;
  }

  /** Whether all that follows a block only returns. */
  endsWith({ end }: Block): boolean {
    const rest = this.body.codes.subarray(end);
    const isQuiet = rest.every((_, nth) => !this.#accessAt(end + nth));
    return (
      isQuiet && this.firstEffect(end, this.body.length) === undefined && !rest.includes(Op.if)
    );
  }

  /** Each load of the word before a pointer. */
  tagLoads(): TagLoad[] {
    const { body } = this;
    const flow = new Flow(this.program.outline, body);
    const loads: TagLoad[] = [];
    let test: (Value & { at: number }) | undefined;
    for (let at = 0; at < body.length; flow.step(at++)) {
      const skipsIfNull = body.is(at, Op.i32Eqz) && body.is(at + 1, Op.brIf);
      if (skipsIfNull || body.is(at, Op.if, EMPTY_BLOCK_TYPE)) test = { ...flow.peek(0), at };
      const target = targetAt(body, at, flow, this.#accessors);
      if (!target || target.access.writes || target.access.size !== 4) continue;
      const isTested =
        test?.base === target.base &&
        target.offset === test.offset + TAG &&
        at - test.at <= NULL_TEST_REACH;
      if (isTested) loads.push({ at, base: target.base, nullTest: test!.at });
      else if (target.offset === TAG && target.base > CONSTANT)
        loads.push({ at, base: target.base });
    }
    return loads;
  }

  #accessAt(at: number): ReturnType<typeof accessAt> {
    return accessAt(this.body, at, this.#accessors);
  }
}

export interface TagLoad {
  readonly at: number;
  /** The pointer, as `Flow` knows it. */
  readonly base: number;
  /** The `eqz` or `if` that skips it if the pointer is null. */
  readonly nullTest?: number | undefined;
}

export interface AllocationMarks {
  /** Two instructions that are certainly the allocator's, far apart. */
  readonly first: number;
  readonly last: number;
  /** The constant that the size is first compared with. A constant size leaves none. */
  readonly sizeTest: number | undefined;
  /** The parameter that is the alignment, if the function is nothing but the allocator. */
  readonly alignment?: number | undefined;
}

/** How to hook the allocation that these marks are in. Undefined if its result cannot be had. */
export function hookAllocation(candidate: Candidate, marks: AllocationMarks): Parts | undefined {
  const { body, blocks, program } = candidate;
  const { index, paramCount } = body;
  const { sizeTest, alignment } = marks;
  const region = blocks.closedAround(Math.min(marks.first, sizeTest ?? Infinity), marks.last);
  const spans = [{ index, start: sizeTest ?? region.start, end: region.end }];
  // Asyncify, unless it is optimised after, passes every value through locals of its own.
  const isOnlyMalloc = candidate.isNamedAs("malloc") && program.outline.hasShape(index, 1, 1);
  const named = isOnlyMalloc ? 0 : undefined;
  const subject = sizeTest === undefined ? undefined : (candidate.parameterAt(sizeTest) ?? named);
  const returnsIt = program.outline.hasShape(index, paramCount, 1) && candidate.endsWith(region);
  const isAlone = (): boolean => returnsIt && startsAtOnce(candidate, sizeTest!, subject!);
  if (subject !== undefined && (candidate.isNamedAs("malloc") || isAlone())) {
    const whole = [{ index, start: 0, end: body.length }];
    return { members: [{ index, role: "malloc", kind: "core", subject, alignment }], spans: whole };
  }
  const returnsEarly = body.codes.subarray(region.start + 1, region.end).includes(Op.return);
  if (region.start < 0 || returnsEarly) {
    const member = { index, role: "malloc", kind: "mixed", subject } as const;
    return returnsIt && paramCount <= 4 ? { members: [member], spans } : undefined;
  }

  const from = resultOf(body, region);
  if (!from) return undefined;
  const member: Member = { index, role: "malloc", kind: "inlined" };
  const taps: Tap[] = [
    { index, at: region.end + 1, kind: "keep", slot: "address", from },
    { index, at: region.end + 1, kind: "tell", member },
  ];
  if (sizeTest !== undefined)
    taps.unshift({ index, at: sizeTest, kind: "keep", slot: "size", from: "stack" });
  return { members: [member], taps, spans };
}

/** A function that counts its calls or its bytes before it allocates does so before any test. */
function startsAtOnce(candidate: Candidate, sizeTest: number, subject: number): boolean {
  const { body } = candidate;
  const before = body.codes.subarray(0, sizeTest);
  const firstTest = before.findIndex((code) => code === Op.brIf || code === Op.if);
  const effect = candidate.firstEffect(0, sizeTest);
  const sizeUses = body.find(Op.localGet, subject).filter((at) => at < sizeTest);
  return sizeUses.length === 1 && (effect === undefined || (firstTest >= 0 && firstTest < effect));
}

function resultOf(body: Body, { start, end }: Block): Operand | undefined {
  if (body.values[start] !== EMPTY_BLOCK_TYPE) return "stack";
  return body.is(end - 1, Op.localSet) ? { local: body.values[end - 1]! } : undefined;
}

/**
 * How to hook the release that starts with this load, if it is one. An inlined one is kept from
 * running by showing its own test a null pointer.
 * @param isRelease Whether the instructions from the load up to `end` have the marks of free.
 */
export function hookRelease(
  candidate: Candidate,
  { at, base, nullTest }: TagLoad,
  isRelease: (end: number) => boolean,
): Parts | undefined {
  const { body, blocks, program } = candidate;
  const { index, paramCount } = body;
  let region = blocks.startingAt(-1);
  if (nullTest !== undefined && body.is(nullTest, Op.if)) region = blocks.startingAt(nullTest);
  else if (nullTest !== undefined) region = blocks.around(nullTest, body.values[nullTest + 1]);
  if (!isRelease(region.end)) return undefined;

  const subject = paramCount - 1;
  const isWhole =
    paramCount <= 2 &&
    program.outline.hasShape(index, paramCount, 0) &&
    base === parameterBase(subject) &&
    candidate.firstEffect(0, at) === undefined &&
    candidate.endsWith(region);
  if (isWhole) return wholeRelease(body);

  const isClosed = body.codes
    .subarray(at, region.end)
    .every((_, nth) => !candidate.calls(at + nth));
  if (nullTest === undefined || !isClosed) return undefined;
  const member: Member = { index, role: "free", kind: "inlined" };
  return {
    members: [member],
    taps: [{ index, at: nullTest, kind: "filter", member }],
    spans: [{ index, start: nullTest, end: region.end }],
  };
}

/** A function that frees its last argument, and does nothing else. */
export function wholeRelease({ index, paramCount, length }: Body): Parts {
  return {
    members: [{ index, role: "free", kind: "core", subject: paramCount - 1 }],
    spans: [{ index, start: 0, end: length }],
  };
}
