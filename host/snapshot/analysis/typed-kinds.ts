// Writes inferred types into the blocks, and into the history.

import type { Layout } from "../../layout/model.js";
import { displayName } from "../../layout/pointers.js";
import { BlockList, type BlockKind } from "../block-list.js";
import type { Snapshot } from "../model.js";
import { C_STRING, countIn, tailOf } from "./block-type.js";
import { siteKey } from "./sites.js";
import { isCertain, type Inferences } from "./typing.js";

const [TAB, RETURN, ESCAPE, SPACE] = [9, 13, 27, 32];
/** For a site whose blocks are not all of one kind. */
const MIXED = -1;
/** The inline namespace that every type of libc++ is in. */
const LIBCXX = /\bstd::__\d+::/g;

export interface TypedKinds {
  /** They follow the catalogue's own. */
  readonly added: readonly BlockKind[];
  /** The new `kind` columns. */
  readonly blocks: Uint32Array;
  readonly history: Uint32Array;
}

type Shape = "one" | "array" | "text";

export function typedKindsOf({ blocks, history, memory }: Snapshot, types: Inferences): TypedKinds {
  const { kinds, stacks } = blocks.catalogue;
  const added = new AddedKinds(kinds);
  const { address, size, kind, site, freedAt } = blocks.columns;
  // A block that is gone has no pointer to it, so it is taken for what its site's others are.
  const keys = stacks.map((stack) => stack.some(({ module }) => module) && siteKey(stack));
  const positions = new Map(keys.map((key, position) => [key, position]));
  const groups = [-1, ...keys.map((key) => (key ? positions.get(key)! : -1))];
  const bySite = new Map<number, number>([[-1, MIXED]]);
  const ofBlocks = kind.map((own, index) => {
    const [layout, start, length] = [types[index], address[index]!, size[index]!];
    const isText = layout && isChar(layout) && holdsText(memory, start, start + length);
    const typed = added.with(own, layout, isText ? "text" : layout && shapeOf(layout, length));
    const group = groups[site[index]!]!;
    if (!freedAt[index]) bySite.set(group, (bySite.get(group) ?? typed) === typed ? typed : MIXED);
    return typed;
  });

  const past = history.columns;
  const ofHistory = past.kind.map((own, index) => {
    const [at, length, { layout }] = [past.site[index]!, past.size[index]!, kinds[own]!];
    const sibling = bySite.get(groups[at]!) ?? MIXED;
    if (!isCertain(kinds[own]!) && added.suits(sibling, own, length)) return sibling;
    return added.with(own, layout, layout && shapeOf(layout, length));
  });
  return { added: added.kinds, blocks: ofBlocks, history: ofHistory };
}

export function withKinds(snapshot: Snapshot, { added, ...columns }: TypedKinds): Snapshot {
  const { kinds, stacks } = snapshot.blocks.catalogue;
  const catalogue = { kinds: [...kinds, ...added], stacks };
  const listOf = (name: "blocks" | "history"): BlockList =>
    new BlockList({ ...snapshot[name].columns, kind: columns[name] }, catalogue);
  return { ...snapshot, blocks: listOf("blocks"), history: listOf("history") };
}

class AddedKinds {
  readonly kinds: BlockKind[] = [];
  readonly #shapes: (Shape | undefined)[] = [];
  readonly #known = new Map<Layout | undefined, Map<string | number, number>>();

  constructor(private readonly own: readonly BlockKind[]) {}

  /** The position of a kind like `own`, but with this type or none. */
  with(own: number, layout: Layout | undefined, shape: Shape | undefined): number {
    const kind = this.own[own]!;
    if (isCertain(kind) || !(layout ?? kind.inferred)) return own;
    if (!this.#known.has(layout)) this.#known.set(layout, new Map());
    const known = this.#known.get(layout)!;
    const key = shape === "one" ? own : `${own} ${shape}`;
    if (!known.has(key)) {
      known.set(key, this.own.length + this.kinds.length);
      this.kinds.push(retyped(kind, layout, shape));
      this.#shapes.push(shape);
    }
    return known.get(key)!;
  }

  /** Whether a block of the kind `own` and of this size could be of an added kind. */
  suits(position: number, own: number, size: number): boolean {
    const nth = position - this.own.length;
    const [kind, shape] = [this.kinds[nth], this.#shapes[nth]];
    if (!kind || !shape || kind.allocator !== this.own[own]!.allocator) return false;
    const { layout } = kind;
    if (!layout || tailOf(layout, true)) return size >= (layout?.size ?? 0);
    return size % layout.size === 0 && shape === shapeOf(layout, size);
  }
}

function retyped(kind: BlockKind, layout: Layout | undefined, shape: Shape | undefined): BlockKind {
  const { allocator } = kind;
  if (!layout) return { allocator };
  const isOwn = kind.inferred === "site" && kind.layout === layout;
  const inferred = isOwn ? "site" : "pointer";
  if (shape === "text") return { allocator, type: C_STRING, inferred };
  const given = isOwn ? kind.type?.replace(/\[\]$/, "") : undefined;
  const name = (given ?? (isChar(layout) ? "char" : displayName(layout))).replace(LIBCXX, "std::");
  return { allocator, type: shape === "array" ? `${name}[]` : name, layout, inferred };
}

function shapeOf(layout: Layout, size: number): Shape {
  return countIn(size, layout) > 1 && !tailOf(layout, true) ? "array" : "one";
}

/** Unsigned bytes are data, or Rust's text, which has no NUL. */
function isChar(layout: Layout): boolean {
  return layout.kind === "scalar" && layout.size === 1 && layout.encoding === "signed";
}

/** Some characters and then a NUL. */
function holdsText(memory: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    const byte = memory[at]!;
    if (byte === 0) return at > start || end === start + 1;
    if (byte < SPACE && byte !== ESCAPE && (byte < TAB || byte > RETURN)) return false;
  }
  return false;
}
