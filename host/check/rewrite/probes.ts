// Puts a probe before each access that could reach the heap or the null page:
//
//   address value  ─►  if (probe(address + offset, mask)) access(address + offset, size, number)
//   store               address value store

import { ValueType } from "../../binary/imports.js";
import { NULL_PAGE } from "../analysis/stack.js";
import { accessOf, nameOf, type Access } from "../decode/accesses.js";
import { CONSTANT, globalBase, type Flow, type Value } from "../decode/flow.js";
import { Op } from "../decode/opcodes.js";
import type { FunctionWriter } from "./function-writer.js";
import type { CheckedInstruction } from "./origins.js";

const { i32 } = ValueType;
const VECTOR_SIZE = 16;

export class Probes {
  readonly #writer: FunctionWriter;
  readonly #flow: Flow;
  /** What has been probed in the flow's current stretch. */
  readonly #probed: { base: number; start: number; end: number }[] = [];
  #stretch = 0;

  constructor(writer: FunctionWriter, flow: Flow) {
    this.#writer = writer;
    this.#flow = flow;
  }

  before(index: number): void {
    const { body, plan } = this.#writer;
    const instruction = body.instructions[index]!;
    const { memoryAddress, funcIndex } = instruction;
    const code: number = instruction.code;
    if (memoryAddress) return this.#access(index, accessOf(code), memoryAddress.offset);
    const accessor = code === Op.call && plan.exemptions.accessors.get(funcIndex!);
    if (accessor) {
      const offset = this.#flow.peek(accessor.operands.length - 1);
      if (offset.base === CONSTANT) this.#access(index, accessor, offset.offset);
    } else if (code === Op.memoryCopy || code === Op.memoryFill || code === Op.memoryInit)
      this.#bulk(index, code);
  }

  #access(index: number, access: Access, memoryOffset: number): void {
    const writer = this.#writer;
    const { body, plan } = writer;
    const { operands, size } = access;
    const { exemptions } = plan;
    if (exemptions.uncheckedLoads.has(body.offsets[index]!)) return;
    const { base, offset } = this.#flow.peek(operands.length);
    const target = { base, offset: offset + memoryOffset };
    if (this.#isFixed(target)) return;
    const isSearch = (functions: ReadonlySet<number>): boolean =>
      !access.writes && functions.has(body.index);
    const isWord = size === 4 && isSearch(exemptions.wordSearches);
    const isVector = size === VECTOR_SIZE && isSearch(exemptions.vectorSearches);
    if (!isWord && !isVector && this.#isRepeat(target, size)) return;

    // The first i32 holds the address.
    const saved = operands.map((type, nth) => {
      const earlier = [i32, ...operands.slice(0, nth)].filter((each) => each === type);
      return writer.local(type, earlier.length);
    });
    const address = writer.local(i32);
    const out = writer.reach(index);
    const pushAddress = (): void => {
      out.op(Op.localGet, address);
      if (memoryOffset !== 0) out.i32(memoryOffset).op(Op.i32Add);
    };
    for (const local of saved.toReversed()) out.op(Op.localSet, local);
    out.op(Op.localSet, address);
    pushAddress();
    if (!isWord) out.i32(2 ** size - 1);
    writer.call(isWord ? "probeWord" : "probe").if();
    pushAddress();
    out.i32(size);
    this.#report(index, { access, memoryOffset, leniency: isVector ? "vector" : "none" });
    for (const local of [address, ...saved]) out.op(Op.localGet, local);
  }

  #bulk(index: number, code: number): void {
    const writer = this.#writer;
    const locals = [0, 1, 2].map((nth) => writer.local(i32, nth));
    const [to, from, size] = locals as [number, number, number];
    const out = writer.reach(index);
    for (const local of locals.toReversed()) out.op(Op.localSet, local);
    for (const address of code === Op.memoryCopy ? [from, to] : [to]) {
      out.op(Op.localGet, address).op(Op.localGet, size);
      writer.call("probeRange").if().op(Op.localGet, address).op(Op.localGet, size);
      const access = { name: nameOf(code), writes: address === to };
      this.#report(index, { access, memoryOffset: 0, leniency: "none" });
    }
    for (const local of locals) out.op(Op.localGet, local);
  }

  #report(index: number, instruction: Omit<CheckedInstruction, "offset">): void {
    const { origins, body, out } = this.#writer;
    out.i32(origins.instructions.push({ ...instruction, offset: body.offsets[index]! }) - 1);
    this.#writer.call("access").op(Op.end);
  }

  /** A static variable, or a slot in the function's own frame. */
  #isFixed({ base, offset }: Value): boolean {
    if (base === CONSTANT) return offset >>> 0 >= NULL_PAGE;
    if (base > 0) return false;
    const { stack, outline } = this.#writer.plan;
    const global = globalBase(base);
    return global === stack?.pointer || outline.globals[global]!.importedAs === "__memory_base";
  }

  /** Whether these bytes were probed a moment ago, with nothing since that could free them. */
  #isRepeat({ base, offset }: Value, size: number): boolean {
    if (this.#stretch !== this.#flow.stretch) this.#probed.length = 0;
    this.#stretch = this.#flow.stretch;
    if (base <= 0) return false;
    const end = offset + size;
    if (this.#probed.some((each) => each.base === base && each.start <= offset && end <= each.end))
      return true;
    this.#probed.push({ base, start: offset, end });
    return false;
  }
}
