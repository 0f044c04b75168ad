// Where a block may hold pointers. Each type is boiled down once to a short list of steps.

import type { Field, Layout, PointerLayout, TaggedLayout } from "../../layout/model.js";
import { oncePerType } from "../../layout/once-per-type.js";
import { dataOf } from "../../memory/values/bytes.js";
import { fieldCodec } from "../../memory/values/codec.js";
import type { BlockKind } from "../block-list.js";
import { countIn, isText, tailOf } from "./block-type.js";
import { isBytes } from "./claims.js";

export const WORD = 4;

export interface SlotVisitor {
  pointer(address: number, type: PointerLayout): void;
  /**
   * Bytes whose aligned words may be pointers.
   * @param isData They are declared as something else, such as integers.
   */
  words?(start: number, end: number, isData: boolean): void;
}

type Step = { readonly offset: number } & (
  | { readonly kind: "pointer"; readonly type: PointerLayout }
  | { readonly kind: "words"; readonly size: number; readonly isData: boolean }
  | {
      readonly kind: "repeat";
      readonly count: number;
      readonly stride: number;
      readonly steps: Steps;
    }
  | { readonly kind: "choice"; readonly tag: Tag; readonly variants: ReadonlyMap<unknown, Steps> }
);
type Steps = readonly Step[];
type Tag = (view: DataView, address: number) => unknown;

export class Slots {
  readonly view: DataView;

  constructor(memory: Uint8Array) {
    this.view = dataOf(memory);
  }

  /** Goes through a block as its kind describes it. */
  visit(start: number, size: number, kind: BlockKind, visitor: SlotVisitor): void {
    const { layout, header = 0 } = kind;
    const [address, end] = [start + header, start + size];
    if (isText(kind)) return;
    const count = layout ? countIn(size - header, layout) : 0;
    if (!layout || count === 0) return visitor.words?.(address, end, false);
    const tail = tailOf(layout, !!kind.inferred);
    if (tail) {
      const { element, length } = tail.type;
      const rest = address + tail.offset + length * element.size;
      this.#run(stepsOf(layout), address, visitor);
      return this.#repeat(element, rest, Math.floor((end - rest) / element.size), visitor);
    }
    this.#repeat(layout, address, count, visitor);
    if (address + count * layout.size < end)
      visitor.words?.(address + count * layout.size, end, false);
  }

  #repeat(element: Layout, address: number, count: number, visitor: SlotVisitor): void {
    this.#run(count === 1 ? stepsOf(element) : repeated(element, count), address, visitor);
  }

  #run(steps: Steps, base: number, visitor: SlotVisitor): void {
    for (const step of steps) {
      const address = base + step.offset;
      if (step.kind === "pointer") visitor.pointer(address, step.type);
      else if (step.kind === "words") visitor.words?.(address, address + step.size, step.isData);
      else if (step.kind === "choice")
        this.#run(step.variants.get(step.tag(this.view, address)) ?? [], address, visitor);
      else
        for (let nth = 0; nth < step.count; nth++)
          this.#run(step.steps, address + nth * step.stride, visitor);
    }
  }
}

const stepsOf = oncePerType((type): Steps => {
  const words = (isData: boolean): Steps => [{ kind: "words", offset: 0, size: type.size, isData }];
  if (type.size === 0) return [];
  switch (type.kind) {
    case "pointer":
      return type.to === "function" ? [] : [{ kind: "pointer", offset: 0, type }];
    case "scalar":
      return type.encoding === "float" || type.encoding === "bool" ? [] : words(true);
    case "enum":
      return [];
    // Which member a union holds is not known, so a pointer in it says nothing of a type.
    case "union":
    case "chars":
    case "opaque":
      return words(false);
    case "array":
      return repeated(type.element, type.length);
    case "struct":
      return stepsOfFields(type.fields);
    case "tagged":
      return [choiceOf(type)];
  }
});

function repeated(element: Layout, count: number): Steps {
  const steps = stepsOf(element);
  const [first] = steps;
  if (!first || count <= 0) return [];
  // Anything may be kept in bytes.
  if (isBytes(element)) return [{ kind: "words", offset: 0, size: count, isData: false }];
  if (first.kind === "words" && first.size === element.size)
    return [{ ...first, size: count * element.size }];
  return [{ kind: "repeat", offset: 0, count, stride: element.size, steps }];
}

/** Neighbouring words become one step. */
function stepsOfFields(fields: readonly Field[]): Steps {
  const steps: Step[] = [];
  for (const { type, offset, bits } of fields) {
    if (bits) continue;
    const own = stepsOf(type);
    // A nested list is shared, not copied: types that nest deeply would make it grow without end.
    const step: Step | undefined =
      own.length > 1
        ? { kind: "repeat", offset, count: 1, stride: 0, steps: own }
        : own[0] && { ...own[0], offset: offset + own[0].offset };
    const last = steps.at(-1);
    const isJoined =
      last?.kind === "words" &&
      step?.kind === "words" &&
      last.isData === step.isData &&
      last.offset + last.size === step.offset;
    if (isJoined) steps[steps.length - 1] = { ...last, size: last.size + step.size };
    else if (step) steps.push(step);
  }
  return steps;
}

function choiceOf(type: TaggedLayout<unknown>): Step {
  const variants = type.variants.map(
    (each) => [each.discriminant, stepsOfFields(each.fields)] as const,
  );
  return { kind: "choice", offset: 0, tag: tagOf(type), variants: new Map(variants) };
}

export function tagOf({ tag }: TaggedLayout<unknown>): Tag {
  const codec = fieldCodec("", { ...tag, offset: 0 }, true);
  return (view, address) => codec.load(view, address + tag.offset);
}
