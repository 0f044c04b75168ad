// One pass over the code, which notes what each function does. It keeps little, so that a large
// module costs little: an analysis decodes again the few functions that these facts point to.

import { accessOf, type Access } from "./accesses.js";
import { bodiesOf, type Body } from "./body.js";
import { CONSTANT, Flow, globalBase } from "./flow.js";
import { Op, isDirectCall, isIndirectCall, isVector, isVectorTest } from "./opcodes.js";
import type { Outline } from "./outline.js";

/** The top bit of each byte in a word, with which libc finds a NUL four bytes at a time. */
const HIGH_BITS = 0x80808080 | 0;
const LONGEST_FORWARDER = 40;

export class FunctionFacts {
  length = 0;
  readonly calls = new Set<number>();
  /** The types that it calls through a table. */
  readonly indirectTypes = new Set<number>();
  readonly globalsRead = new Set<number>();
  readonly globalsSet = new Set<number>();
  /** The globals that it lowers by a constant and sets again, as a stack pointer is for a frame. */
  readonly frameGlobals = new Set<number>();
  /** The function to which it passes its arguments, with at most plain `f()` calls around that. */
  forwardsTo: number | undefined;
  lastAccess: Access | undefined;
  stores = false;
  grows = false;
  loops = false;
  /** Allocators find their free lists with these. */
  rotates = false;
  countsBits = false;
  usesVectors = false;
  /** Whether it has the marks of a search that reads several bytes at a time. */
  searchesWords = false;
  searchesVectors = false;
  /** Unoptimised code keeps its variables in memory, and has no `local.tee`. */
  isOptimised = false;
}

export interface Survey {
  readonly functions: readonly FunctionFacts[];
  /** Each constant address that any function accesses. */
  readonly addresses: ReadonlySet<number>;
}

export function surveyOf(outline: Outline): Survey {
  const functions = outline.importedFunctions.map(() => new FunctionFacts());
  const addresses = new Set<number>();
  for (const body of bodiesOf(outline)) functions.push(factsOf(outline, body, addresses));
  return { functions, addresses };
}

function factsOf(outline: Outline, body: Body, addresses: Set<number>): FunctionFacts {
  const facts = new FunctionFacts();
  const flow = new Flow(outline, body);
  const lowered = new Set<number>();
  facts.length = body.length;
  facts.forwardsTo = forwardee(outline, body);

  for (let at = 0; at < body.length; flow.step(at++)) {
    const code = body.codes[at]!;
    const value = body.values[at]!;
    const access = accessOf(code);
    if (access) {
      const { base, offset } = flow.peek(access.operands.length);
      if (base === CONSTANT) addresses.add((offset + value) >>> 0);
      facts.lastAccess = access;
      facts.stores ||= access.writes;
    } else if (isDirectCall(code)) {
      outline.signatureOf(value);
      facts.calls.add(value);
    } else if (isIndirectCall(code)) facts.indirectTypes.add(value);
    else if (code === Op.globalGet || code === Op.globalSet) {
      outline.globalAt(value);
      (code === Op.globalGet ? facts.globalsRead : facts.globalsSet).add(value);
      if (code === Op.globalGet) continue;
      if (lowered.has(value)) facts.frameGlobals.add(value);
      const { base, offset } = flow.peek(0);
      if (base === globalBase(value) && offset < 0 && offset % 4 === 0) lowered.add(value);
    }
    noteMarks(facts, code, value);
  }
  return facts;
}

function noteMarks(facts: FunctionFacts, code: number, value: number): void {
  if (code === Op.localTee) facts.isOptimised = true;
  else if (code === Op.i32Const) facts.searchesWords ||= value === HIGH_BITS;
  else if (code === Op.loop) facts.loops = true;
  else if (code === Op.memoryGrow) facts.grows = true;
  else if (code === Op.i32Rotl) facts.rotates = true;
  else if (code === Op.i32Clz || code === Op.i32Ctz) facts.countsBits = true;
  else if (isVector(code)) {
    facts.usesVectors = true;
    facts.searchesVectors ||= isVectorTest(code);
  }
}

/** The linker wraps each export of a WASI command in calls to the constructors and destructors. */
function forwardee(outline: Outline, body: Body): number | undefined {
  const { codes, values, paramCount } = body;
  if (body.length > LONGEST_FORWARDER || !codes.some(isDirectCall)) return undefined;
  const isPlainCall = (at: number): boolean =>
    codes[at] === Op.call && outline.hasShape(values[at]!, 0, 0);
  const rest = [...codes.keys()]
    .slice(0, -1)
    .filter((at) => !isPlainCall(at) && codes[at] !== Op.return);
  const [call, ...after] = rest.slice(paramCount);
  if (call === undefined || !isDirectCall(codes[call]!)) return undefined;
  const passesAll = rest.slice(0, paramCount).every((at, nth) => body.is(at, Op.localGet, nth));
  const [set = -1, get = -1] = after;
  const keepsResult =
    after.length === 2 && body.is(set, Op.localSet) && body.is(get, Op.localGet, values[set]);
  return passesAll && (after.length === 0 || keepsResult) ? values[call] : undefined;
}
