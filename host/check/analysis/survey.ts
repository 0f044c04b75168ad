// One pass over the code, which notes what each function does.

import { accessOf, nameOf, type Access } from "../decode/accesses.js";
import { bodiesOf, type Body } from "../decode/bodies.js";
import { CONSTANT, Flow, globalBase, type Value } from "../decode/flow.js";
import { Op, isDirectCall, isIndirectCall } from "../decode/opcodes.js";
import type { Outline } from "../decode/outline.js";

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
  /** The function to which it only passes its arguments. */
  forwardsTo: number | undefined;
  lastAccess: Access | undefined;
  /** Where it reads the word before a pointer, as offsets in the file. */
  readonly headerReads: number[] = [];
  stores = false;
  copies = false;
  grows = false;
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
  return survey;
}

/** One number for a fixed address, an address from a fixed base, or with no offset, a global. */
export function placeKey(base: number, offset = -1): number {
  return base * 2 ** 33 + offset;
}

/** Small functions are told apart by their constants. */
const SMALL_FUNCTION = 40;

function factsOf(outline: Outline, body: Body): FunctionFacts {
  const facts = new FunctionFacts();
  const flow = new Flow(outline, body);
  const lowered = new Set<number>();
  facts.length = body.instructions.length;
  facts.forwardsTo = forwardee(body);

  for (const [index, instruction] of body.instructions.entries()) {
    const code: number = instruction.code;
    if (instruction.memoryAddress) {
      const access = accessOf(code);
      const { base, offset } = flow.peek(access.operands.length);
      const address = { base, offset: offset + instruction.memoryAddress.offset };
      noteAccess(facts, outline, access, address);
      if (base > 0 && address.offset === HEADER && !access.writes)
        facts.headerReads.push(body.offsets[index]!);
    } else if (isDirectCall(code)) facts.calls.add(instruction.funcIndex!);
    else if (isIndirectCall(code)) facts.indirectTypes.add(instruction.typeIndex!);
    else if (code === Op.localTee) facts.isOptimised = true;
    else if (code === Op.memoryCopy) facts.copies = true;
    else if (code === Op.memoryGrow) facts.grows = true;
    else if (code === Op.i32Const) {
      if (instruction.literal === HIGH_BITS) facts.searchesWords = true;
      if (facts.length <= SMALL_FUNCTION) facts.constants.add(instruction.literal as number);
    } else if (code === Op.globalGet || code === Op.globalSet) {
      const global = instruction.globalIndex!;
      const key = placeKey(globalBase(global));
      if (outline.globals[global]!.mutable) facts.touches.add(key);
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

function noteAccess(facts: FunctionFacts, outline: Outline, access: Access, at: Value): void {
  facts.lastAccess = access;
  facts.stores ||= access.writes;
  if (at.base === CONSTANT) facts.constantAddresses.add(at.offset >>> 0);
  else if (at.base > 0 || outline.globals[globalBase(at.base)]!.mutable) return;
  const key = placeKey(at.base, at.offset >>> 0);
  facts.touches.add(key);
  if (access.writes) facts.writes.add(key);
}

function forwardee({ instructions, paramCount }: Body): number | undefined {
  const call = instructions[paramCount];
  if (instructions.length !== paramCount + 2 || !isDirectCall(call!.code)) return undefined;
  const passesAll = instructions
    .slice(0, paramCount)
    .every(({ code, localIndex }, index) => Number(code) === Op.localGet && localIndex === index);
  return passesAll ? call!.funcIndex : undefined;
}
