// One pass over the code, which notes what each function does.

import { accessOf, nameOf, type Access } from "../decode/accesses.js";
import { bodiesOf, type Body } from "../decode/bodies.js";
import { CONSTANT, Flow, globalBase, type Value } from "../decode/flow.js";
import { Op, isDirectCall, isIndirectCall } from "../decode/opcodes.js";
import { missing, type Outline } from "../decode/outline.js";
import type { Instruction } from "../decode/parser.js";

/** The top bit of each byte in a word, with which libc finds a NUL four bytes at a time. */
const HIGH_BITS = 0x80808080 | 0;
/** dlmalloc keeps a block's size and flags in the word before it. */
const HEADER = -4;

export class FunctionFacts {
  length = 0;
  readonly calls = new Set<number>();
  /** The types that it calls through a table. */
  readonly indirectTypes = new Set<number>();
  /** The fixed addresses and mutable globals that it reads or writes, as `placeKey`s. */
  readonly touches = new Set<number>();
  readonly writes = new Set<number>();
  /** Each constant address that it accesses. */
  readonly constantAddresses = new Set<number>();
  readonly globalsRead = new Set<number>();
  readonly globalsSet = new Set<number>();
  /** The globals that it lowers by a constant and sets again, as a stack pointer is for a frame. */
  readonly frameGlobals = new Set<number>();
  /** The function to which it passes its arguments, with at most plain `f()` calls around that. */
  forwardsTo: number | undefined;
  lastAccess: Access | undefined;
  /** Where it reads the word before a pointer, as offsets in the file. */
  readonly headerReads: number[] = [];
  /** Those of them that go on to work out the block's usable size. */
  readonly sizeReads: number[] = [];
  stores = false;
  copies = false;
  grows = false;
  loops = false;
  /** Whether it has the marks of a search that reads several bytes at a time. */
  searchesWords = false;
  searchesVectors = false;
  /** Unoptimised code keeps its variables in memory, and has no `local.tee`. */
  isOptimised = false;
  readonly constants = new Set<number>();
}

export type Survey = readonly FunctionFacts[];

export function surveyOf(outline: Outline): Survey {
  const survey = outline.importedFunctions.map(() => new FunctionFacts());
  for (const body of bodiesOf(outline)) survey.push(factsOf(outline, body));
  if (survey.length < outline.typeIndices.length) missing(`the code of function ${survey.length}`);
  return survey;
}

/** One number for a fixed address, an address from a fixed base, or with no offset, a global. */
export function placeKey(base: number, offset = -1): number {
  return base * 2 ** 33 + offset;
}

/** Small functions are told apart by their constants. */
export const SMALL_FUNCTION = 40;

function factsOf(outline: Outline, body: Body): FunctionFacts {
  const facts = new FunctionFacts();
  const flow = new Flow(outline, body);
  const lowered = new Set<number>();
  facts.length = body.instructions.length;
  facts.forwardsTo = forwardee(outline, body);

  for (const [index, instruction] of body.instructions.entries()) {
    const code: number = instruction.code;
    if (instruction.memoryAddress) {
      const access = accessOf(code);
      const { base, offset } = flow.peek(access.operands.length);
      const address = { base, offset: offset + instruction.memoryAddress.offset };
      noteAccess(facts, outline, access, address);
      if (base > 0 && address.offset === HEADER && !access.writes) {
        facts.headerReads.push(body.offsets[index]!);
        if (access.size === 4 && masksFlags(body, index))
          facts.sizeReads.push(body.offsets[index]!);
      }
    } else if (isDirectCall(code)) {
      outline.signatureOf(instruction.funcIndex!);
      facts.calls.add(instruction.funcIndex!);
    } else if (isIndirectCall(code)) facts.indirectTypes.add(instruction.typeIndex!);
    else if (code === Op.localTee) facts.isOptimised = true;
    else if (code === Op.loop) facts.loops = true;
    else if (code === Op.memoryCopy) facts.copies = true;
    else if (code === Op.memoryGrow) facts.grows = true;
    else if (code === Op.i32Const) {
      if (instruction.literal === HIGH_BITS) facts.searchesWords = true;
      if (facts.length <= SMALL_FUNCTION) facts.constants.add(instruction.literal as number);
    } else if (code === Op.globalGet || code === Op.globalSet) {
      const global = instruction.globalIndex!;
      const key = placeKey(globalBase(global));
      if (outline.globalAt(global).mutable) facts.touches.add(key);
      if (code === Op.globalGet) facts.globalsRead.add(global);
      else {
        if (lowered.has(global)) facts.frameGlobals.add(global);
        const { base, offset } = flow.peek(0);
        if (base === globalBase(global) && offset < 0 && offset % 4 === 0) lowered.add(global);
        facts.globalsSet.add(global);
        facts.writes.add(key);
      }
    } else if (code > 0xffff && /bitmask|any_true|all_true/.test(nameOf(code)))
      facts.searchesVectors = true;
    flow.step(instruction);
  }
  return facts;
}

/** dlmalloc's `malloc_usable_size` tests the two flags in a header, and masks them off. */
function masksFlags({ instructions }: Body, load: number): boolean {
  const next = instructions.slice(load, load + SMALL_FUNCTION);
  const masksWith = (mask: number): boolean =>
    next.some(({ literal }, nth) => literal === mask && Number(next[nth + 1]?.code) === Op.i32And);
  return masksWith(3) && masksWith(-8);
}

function noteAccess(facts: FunctionFacts, outline: Outline, access: Access, at: Value): void {
  facts.lastAccess = access;
  facts.stores ||= access.writes;
  if (at.base === CONSTANT) facts.constantAddresses.add(at.offset >>> 0);
  else if (at.base > 0 || outline.globalAt(globalBase(at.base)).mutable) return;
  const key = placeKey(at.base, at.offset >>> 0);
  facts.touches.add(key);
  if (access.writes) facts.writes.add(key);
}

/** The linker wraps each export of a WASI command in calls to the constructors and destructors. */
function forwardee(outline: Outline, { instructions, paramCount }: Body): number | undefined {
  if (instructions.length > SMALL_FUNCTION) return undefined;
  const isPlainCall = ({ code, funcIndex }: Instruction): boolean => {
    if (Number(code) !== Op.call) return false;
    const { params, results } = outline.signatureOf(funcIndex!);
    return params.length + results.length === 0;
  };
  const rest = instructions.slice(0, -1).filter((each) => !isPlainCall(each));
  const [call, ...after] = rest.slice(paramCount);
  if (!call || !isDirectCall(call.code)) return undefined;
  const is = (each: Instruction | undefined, code: number, local: number | undefined): boolean =>
    Number(each?.code) === code && each!.localIndex === local;
  const passesAll = rest.slice(0, paramCount).every((each, nth) => is(each, Op.localGet, nth));
  const kept = after[0]?.localIndex;
  const keepsResult =
    after.length === 2 && is(after[0], Op.localSet, kept) && is(after[1], Op.localGet, kept);
  return passesAll && (after.length === 0 || keepsResult) ? call.funcIndex : undefined;
}
