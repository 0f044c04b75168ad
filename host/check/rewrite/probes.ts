// Puts a probe before each access that could reach the heap or the null page:
//
//   address value  ─►  if (the shadow's bits for address + offset) access(address + offset, place)
//   store               address value store
//
// With multi-memory the test is a load from the shadow. Without, it is a call to the shadow's module.

import { ValueType } from "../../binary/imports.js";
import type { Span } from "../allocators/allocator.js";
import { NULL_PAGE } from "../analysis/stack.js";
import { Blocks } from "../decode/blocks.js";
import { CONSTANT, globalBase, type Flow, type Value } from "../decode/flow.js";
import { Op, isDirectCall, isIndirectCall } from "../decode/opcodes.js";
import { targetAt, type Target } from "../decode/targets.js";
import { Trail } from "../decode/trail.js";
import { SHADOW_MEMORY } from "./additions.js";
import type { FunctionWriter } from "./function-writer.js";

const { i32 } = ValueType;
const WORD = 4;
const VECTOR_SIZE = 16;
const I32_LOAD16 = 0x2f;
/** In a memory argument's alignment: the index of a memory follows. */
const NAMES_MEMORY = 0x40;
/** How many of the latest probes are searched for one that makes the next needless. */
const REMEMBERED = 48;

interface Probed {
  readonly base: number;
  readonly start: number;
  readonly end: number;
}

export class Probes {
  readonly #writer: FunctionWriter;
  readonly #flow: Flow;
  /** What has been probed on every path to here, with nothing since that could free it. */
  readonly #probed: Trail<Probed>;
  readonly #spans: readonly Span[];
  readonly #searchesWords: boolean;
  readonly #searchesVectors: boolean;
  #blocks: Blocks | undefined;

  constructor(writer: FunctionWriter, flow: Flow) {
    const { plan, body } = writer;
    const { searchesWords, searchesVectors } = plan.program.survey[body.index]!;
    const isSearch = plan.quirks.searches.includes(body.index);
    this.#writer = writer;
    this.#flow = flow;
    this.#probed = new Trail(body);
    this.#spans = plan.allocator?.spans?.filter(({ index }) => index === body.index) ?? [];
    this.#searchesWords = isSearch || searchesWords;
    this.#searchesVectors = isSearch || searchesVectors;
  }

  before(at: number): void {
    const { body, plan } = this.#writer;
    const code = body.codes[at]!;
    if (this.#mayFree(at) || (code === Op.loop && this.#loopMayFree(at))) this.#probed.forgetAll();
    this.#probed.step(at);
    if (this.#spans.length > 0 && this.#isInAllocator(at)) return this.#probed.forgetAll();
    const target = targetAt(body, at, this.#flow, plan.accessors);
    if (target) this.#access(at, target);
    else if (code === Op.memoryCopy || code === Op.memoryFill || code === Op.memoryInit)
      this.#bulk(at, code);
  }

  #access(at: number, target: Target): void {
    const writer = this.#writer;
    const { access, memoryOffset } = target;
    const { operands, size } = access;
    if (this.#isFixed(target)) return;
    const isWord = size === WORD && !access.writes && this.#searchesWords;
    const isVector = size === VECTOR_SIZE && !access.writes && this.#searchesVectors;
    if (!isWord && !isVector && this.#isRepeat(target, size)) return;

    // The first i32 holds the address.
    const saved = operands.map((type, nth) => {
      const earlier = operands.slice(0, nth).filter((each) => each === type);
      return writer.scratch(type, earlier.length + (type === i32 ? 1 : 0));
    });
    const address = writer.scratch(i32);
    const out = writer.copyUpTo(at);
    for (let nth = saved.length - 1; nth >= 0; nth--) out.op(Op.localSet, saved[nth]);
    out.op(Op.localSet, address);
    if (isWord) {
      this.#pushAddress(memoryOffset);
      writer.call("probeWord");
    } else this.#test(memoryOffset, size);
    out.if();
    this.#pushAddress(memoryOffset);
    out.i32(writer.body.offsets[at]!);
    writer.call("access").op(Op.end).op(Op.localGet, address);
    for (const local of saved) out.op(Op.localGet, local);
  }

  /** Leaves a number that is not 0 if any of the bytes is poisoned. */
  #test(memoryOffset: number, size: number): void {
    const writer = this.#writer;
    const { out } = writer;
    const mask = 2 ** size - 1;
    if (!writer.plan.inlinesProbes) {
      this.#pushAddress(memoryOffset);
      out.i32(mask);
      return void writer.call("probe");
    }
    // Whole bytes of the offset go in the load, and the rest in the address.
    const [whole, rest] = [memoryOffset >>> 3, memoryOffset & 7];
    this.#pushAddress(rest);
    out.i32(3).op(Op.i32ShrU);
    out
      .byte(size > 8 ? Op.i32Load : I32_LOAD16)
      .byte(NAMES_MEMORY)
      .uleb(SHADOW_MEMORY)
      .uleb(whole);
    this.#pushAddress(rest);
    out.i32(7).op(Op.i32And).op(Op.i32ShrU).i32(mask).op(Op.i32And);
  }

  #pushAddress(offset: number): void {
    const { out } = this.#writer;
    out.op(Op.localGet, this.#writer.scratch(i32));
    if (offset !== 0) out.i32(offset).op(Op.i32Add);
  }

  #bulk(at: number, code: number): void {
    const writer = this.#writer;
    const locals = [0, 1, 2].map((nth) => writer.scratch(i32, nth));
    const [to, from, size] = locals as [number, number, number];
    const out = writer.copyUpTo(at);
    for (const local of locals.toReversed()) out.op(Op.localSet, local);
    for (const address of code === Op.memoryCopy ? [from, to] : [to]) {
      out.op(Op.localGet, address).op(Op.localGet, size);
      writer.call("probeRange").if().op(Op.localGet, address).op(Op.localGet, size);
      out.i32(writer.body.offsets[at]!).i32(address === to ? 1 : 0);
      writer.call("bulkAccess").op(Op.end);
    }
    for (const local of locals) out.op(Op.localGet, local);
  }

  /** A static variable, or a slot in the function's own frame. */
  #isFixed({ base, offset }: Value): boolean {
    if (base === CONSTANT) return offset >>> 0 >= NULL_PAGE;
    if (base > 0) return false;
    const { stack, quirks } = this.#writer.plan;
    const global = globalBase(base);
    return global === stack?.pointer || quirks.memoryBases.includes(global);
  }

  #isRepeat({ base, offset }: Value, size: number): boolean {
    if (base <= 0) return false;
    const { items, first } = this.#probed;
    const end = offset + size;
    for (let nth = items.length - 1; nth >= Math.max(first, items.length - REMEMBERED); nth--) {
      const each = items[nth]!;
      if (each.base === base && each.start <= offset && end <= each.end) return true;
    }
    this.#probed.push({ base, start: offset, end });
    return false;
  }

  #mayFree(at: number): boolean {
    const { body, plan } = this.#writer;
    const code = body.codes[at]!;
    return isIndirectCall(code) || (isDirectCall(code) && plan.mayFree.has(body.values[at]!));
  }

  #loopMayFree(start: number): boolean {
    const { body, plan } = this.#writer;
    if (this.#probed.first === this.#probed.items.length) return false;
    if (!plan.mayFree.has(body.index)) return false;
    const { end } = (this.#blocks ??= new Blocks(body)).startingAt(start);
    for (let at = start; at < end; at++)
      if (this.#mayFree(at) || this.#isInAllocator(at)) return true;
    return false;
  }

  #isInAllocator(at: number): boolean {
    return this.#spans.some(({ start, end }) => at >= start && at <= end);
  }
}
