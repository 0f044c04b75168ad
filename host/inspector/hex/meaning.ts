// What each byte in sight is part of.

import { displayName } from "../../layout/pointers.js";
import { printable } from "../../phrases.js";
import { valueOfBlock } from "../../snapshot/analysis/block-type.js";
import type { Subject } from "../state/subject.js";
import { blockName } from "../text.js";
import { toneOf, type Tone } from "../value/notation.js";
import { holds, isCompound, partsAt, rootPart, type Part } from "../value/parts.js";

export interface Meaning {
  readonly role: Tone | "padding" | "terminator" | "spare" | "untyped" | "freed" | "outside";
  /** The field or block that the byte is in. */
  readonly span: { readonly address: number; readonly size: number };
  readonly title: string;
  /** The name of the block or the field, on its first byte. */
  readonly block?: string | undefined;
  readonly field?: string | undefined;
}

export function meaningAt(subject: Subject, address: number): Meaning {
  const { memory } = subject.shown;
  const block = subject.blocks.value.around(address);
  const viewed = subject.viewedAs.value && rootPart(subject.viewedAs.value);
  const value = block && valueOfBlock(block);
  const root = viewed && holds(viewed, address) ? viewed : value && rootPart(value);
  const name = block && (block.freedAt ? `freed ${blockName(block)}` : blockName(block));
  const start = block?.address === address ? name : undefined;
  if (root && holds(root, address)) {
    const label = root.address === address && root === viewed ? printable(root.name) : start;
    return { ...typedMeaning(root, address, memory), block: label };
  }
  if (!block) return { role: "outside", span: { address, size: 1 }, title: "" };
  return { role: block.freedAt ? "freed" : "untyped", span: block, title: name!, block: start };
}

function typedMeaning(root: Part, address: number, memory: Uint8Array): Meaning {
  const parts = partsAt(root, address, memory);
  const part = parts.at(-1);
  const path = printable(part.path);
  if (isCompound(part.type)) {
    // What one member of a union leaves empty, another may use.
    const union = parts.find(({ type }) => type.kind === "union");
    if (union && union !== part)
      return { role: "opaque", span: union, title: printable(union.path) };
    return { role: "padding", span: { address, size: 1 }, title: `padding in ${path}` };
  }
  const isNamed = part.address === address && part !== root && !part.name.startsWith("[");
  const field = isNamed ? printable(part.name) : undefined;
  if (part.type.kind === "chars") {
    const nul = memory.subarray(part.address, address + 1).indexOf(0);
    if (part.address + nul === address && nul >= 0)
      return { role: "terminator", span: part, title: `the NUL that ends ${path}`, field };
    if (nul >= 0) return { role: "spare", span: part, title: `after the end of ${path}` };
  }
  const title = `${path}: ${printable(displayName(part.type))}`;
  return { role: toneOf(part.type), span: part, title, field };
}
