// The frames that the shadow module knows of, in terms of the modules that made them.

import { NULL_PAGE } from "../../analysis/stack.js";
import { ZONE_ABOVE, ZONE_BELOW, type FrameLayout } from "../../frames/layout.js";
import { BITS, FIRST_FRAME, FRAME_SIZE, TABLES } from "../../frames/memory-map.js";
import type { Variable } from "../../model.js";
import type { Shadow } from "../shadow.js";
import type { Code } from "../tracer.js";

const WORD = 4;
/** Red zones take at most this part of the stack. */
const ZONES_SHARE = 1 / 64;
/** What linkers give by default. */
const USUAL_STACK = 0x1_0000;

export interface LiveFrame {
  /** It goes from `low` to `outer` with its red zones, and from `base` to `top` without. */
  readonly outer: number;
  readonly low: number;
  readonly base: number;
  readonly top: number;
  /** Of an `alloca`, these are its function's. */
  readonly code: Code;
  readonly layout: FrameLayout;
  readonly isAlloca: boolean;
}

export class LiveFrames {
  /** The stack that is followed, which is the first module's. */
  low = 0;
  top = 0;
  readonly #tables: { readonly code: Code; readonly address: number }[] = [];
  #free = TABLES;

  constructor(private readonly shadow: Shadow) {}

  /** Returns where the module's table is, or undefined if there is no room for it. */
  add(code: Code, top: number, low: number | undefined): number | undefined {
    const { table, statics } = code.plan.frames!;
    const { shadow } = this;
    const address = this.#free;
    if (address + table.words.byteLength > BITS) return undefined;
    new Int32Array(shadow.memory.buffer, address).set(table.words);
    this.#free += table.words.byteLength;
    if (this.#tables.push({ code, address }) > 1) return address;
    [this.low, this.top] = [Math.max(low ?? 0, NULL_PAGE), top];
    const size = low === undefined ? USUAL_STACK : top - low;
    shadow.setStack(this.low, top, (size * ZONES_SHARE) / (ZONE_ABOVE + ZONE_BELOW));
    shadow.setStatics(address, statics.length);
    return address;
  }

  covers(address: number): boolean {
    return address >= this.low && address < this.top;
  }

  /** Outermost first. */
  list(): LiveFrame[] {
    const words = new Uint32Array(this.shadow.memory.buffer, FIRST_FRAME);
    const frames: LiveFrame[] = [];
    for (let nth = 0; nth < this.shadow.frameCount(); nth++) {
      const [outer = 0, low = 0, base = 0, top = 0, at = 0] = words.subarray(
        (nth * FRAME_SIZE) / WORD,
        ((nth + 1) * FRAME_SIZE) / WORD,
      );
      const table = this.#tables.findLast(({ address }) => address <= at);
      const { code, layout } = table
        ? { ...table, layout: table.code.plan.frames!.table.layoutAt(at - table.address)! }
        : frames.at(-1);
      frames.push({ outer, low, base, top, code, layout, isAlloca: !table });
    }
    return frames;
  }

  /** The bytes that red zones take of the stack above an address. */
  zoneBytesAbove(address: number): number {
    const zoned = this.list().filter(({ base, isAlloca }) => !isAlloca && base >= address);
    return zoned.reduce((sum, { outer, top, base, low }) => sum + outer - top + base - low, 0);
  }
}

export function variablesIn({ base, top, code, layout, isAlloca }: LiveFrame): Variable[] {
  const { outline, frames } = code.plan;
  const [own] = code.symbols.framesAt(layout.index, outline.codeOf(layout.index).start).slice(-1);
  const inFunction = { function: own?.function ?? `function ${layout.index}` };
  if (isAlloca) {
    const names = frames!.functions.get(layout.index)?.variables?.variableArrays ?? [];
    const named = names.length === 1 ? { kind: "local" as const, name: names[0]! } : {};
    return [{ kind: "alloca", ...named, ...inFunction, address: base, size: top - base }];
  }
  if (!layout.isExact || layout.objects.length === 0)
    return [{ kind: "frame", ...inFunction, address: base, size: top - base }];
  return layout.objects.map(({ start, end, local }) => ({
    kind: local ? "local" : "alloca",
    ...(local?.name !== undefined && { name: local.name }),
    ...inFunction,
    address: base + start,
    size: end - start,
  }));
}
