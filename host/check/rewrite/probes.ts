// Puts a probe before each access that could reach the heap or the null page:
//
//   address value  ─►  if (the shadow's bits for address + offset) access(address + offset, place)
//   store               address value store
//
// The bits come from a window of the shadow, which may have been read for an earlier access.

import { ValueType } from "../../binary/imports.js";
import type { Span } from "../allocators/allocator.js";
import { VECTOR_SIZE, searchOf, type Search } from "../analysis/searches.js";
import { NULL_PAGE } from "../analysis/stack.js";
import { CONSTANT, globalBase, type Flow, type Value } from "../decode/flow.js";
import {
  Op,
  closesBlock,
  isControl,
  isDirectCall,
  isIndirectCall,
  opensBlock,
} from "../decode/opcodes.js";
import { targetAt, type Target } from "../decode/targets.js";
import { Trail } from "../decode/trail.js";
import type { FunctionWriter } from "./function-writer.js";
import { readWindow } from "./shadow-reads.js";
import { WINDOW_COUNT, Windows } from "./windows.js";

const { i32 } = ValueType;
const WORD = 4;
const MASK_BITS = 32;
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
  readonly #windows: Windows;
  readonly #spans: readonly Span[];
  readonly #search: Search;

  constructor(writer: FunctionWriter, flow: Flow) {
    const { plan, body } = writer;
    this.#writer = writer;
    this.#flow = flow;
    this.#probed = new Trail(body);
    this.#windows = new Windows(body);
    this.#spans = plan.allocator?.spans?.filter(({ index }) => index === body.index) ?? [];
    this.#search = searchOf(plan, body.index);
  }

  before(at: number): void {
    const { body, plan } = this.#writer;
    const code = body.codes[at]!;
    if (isControl(code)) {
      if (code === Op.loop ? this.#loopMayFree(at) : this.#mayFree(at)) this.#forgetAll();
      this.#probed.step(at);
      this.#windows.step(at);
    }
    if (this.#spans.length > 0 && this.#isInAllocator(at)) return this.#forgetAll();
    const target = targetAt(body, at, this.#flow, plan.accessors);
    if (target) this.#access(at, target);
    else if (code === Op.memoryCopy || code === Op.memoryFill || code === Op.memoryInit)
      this.#bulk(at, code);
  }

  #forgetAll(): void {
    this.#probed.forgetAll();
    this.#windows.forgetAll();
  }

  #access(at: number, target: Target): void {
    const writer = this.#writer;
    const { access, memoryOffset } = target;
    const { operands, size } = access;
    if (this.#isFixed(target)) return;
    const isWord = size === WORD && !access.writes && this.#search.words;
    const isVector = size === VECTOR_SIZE && !access.writes && this.#search.vectors !== undefined;
    if (!isWord && !isVector && this.#isRepeat(target, size)) return;

    const out = writer.copyUpTo(at);
    const address = writer.setOperandsAside(operands);
    if (isWord) {
      out.sum(address, memoryOffset);
      writer.call("probeWord");
    } else this.#test(target, address);
    writer.ifRare().sum(address, memoryOffset).i32(writer.body.offsets[at]!);
    writer.call("access").op(Op.end);
    writer.putOperandsBack(operands);
  }

  /** Leaves a number that is not 0 if any of the bytes is poisoned. */
  #test(target: Target, address: number): void {
    const writer = this.#writer;
    const { out } = writer;
    const { offset, memoryOffset, access } = target;
    let window = this.#windows.find(target);
    if (window) out.op(Op.localGet, writer.window(window.slot));
    else {
      window = this.#windows.open(target);
      readWindow(writer, address, memoryOffset - (offset - window.start));
      if (window.slot < WINDOW_COUNT) out.op(Op.localTee, writer.window(window.slot));
    }
    const place = offset - window.start;
    const isNear = place + access.size <= MASK_BITS;
    if (!isNear) out.i64(place).op(Op.i64ShrU);
    const mask = ((1 << access.size) - 1) << (isNear ? place : 0);
    out.op(Op.i32WrapI64).i32(mask).op(Op.i32And);
  }

  #bulk(at: number, code: number): void {
    const writer = this.#writer;
    const locals = [0, 1, 2].map((nth) => writer.scratch(i32, nth));
    const [to, from, size] = locals as [number, number, number];
    const out = writer.copyUpTo(at);
    for (const local of locals.toReversed()) out.op(Op.localSet, local);
    for (const address of code === Op.memoryCopy ? [from, to] : [to]) {
      out.op(Op.localGet, address).op(Op.localGet, size);
      writer.call("probeRange");
      writer.ifRare().op(Op.localGet, address).op(Op.localGet, size);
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
    if (!plan.mayFree.has(body.index)) return false;
    for (let at = start + 1, depth = 1; depth > 0; at++) {
      if (opensBlock(body.codes[at]!)) depth++;
      else if (closesBlock(body.codes[at]!)) depth--;
      else if (this.#mayFree(at)) return true;
      if (this.#spans.length > 0 && this.#isInAllocator(at)) return true;
    }
    return false;
  }

  #isInAllocator(at: number): boolean {
    return this.#spans.some(({ start, end }) => at >= start && at <= end);
  }
}
