// What to call a pointer: its field, its variable or its root.

import { namedFields } from "../../layout/fields.js";
import type { Field, Layout } from "../../layout/model.js";
import { dataOf } from "../../memory/values/bytes.js";
import { hex } from "../../phrases.js";
import type { Snapshot } from "../model.js";
import { valueOfBlock } from "./block-type.js";
import { Edge, type Graph } from "./graph.js";
import { tagOf } from "./slots.js";

const REGION_NAMES = { static: "static data", stack: "the stack", arena: "an arena" };
const RESERVED = /^(?:__[a-z]|_M_)/;

export class PointerNames {
  /** Blocks of one kind and size have the same fields, so a long list is asked about only once. */
  #last = { kind: -1, size: 0, at: 0, name: "" };

  constructor(
    private readonly snapshot: Snapshot,
    private readonly graph: Graph,
  ) {}

  /** Such as `next`, `items[3].key`, `+8` in an untyped block, or `cache.head` in a variable. */
  of(edge: number, source: number): string {
    const { blocks } = this.snapshot;
    const slot = this.graph.slots[edge]!;
    if (source === blocks.length) return this.#ofRoot(this.graph.kinds[edge] as Edge, slot);
    const { columns } = blocks;
    const [kind, size, at] = [
      columns.kind[source]!,
      columns.size[source]!,
      slot - columns.address[source]!,
    ];
    const last = this.#last;
    if (last.kind === kind && last.size === size && last.at === at) return last.name;

    const block = blocks.at(source)!;
    const value = valueOfBlock(block);
    const offset = at - (block.header ?? 0);
    const found =
      value && offset < value.type.size && this.#pathIn(value.type, value.address, offset);
    const { path, isFixed } = found || { path: `+${offset}`, isFixed: true };
    const name = block.name ? block.name + path : path.replace(/^\./, "") || "*";
    if (isFixed) this.#last = { kind, size, at, name };
    return name;
  }

  #ofRoot(kind: Edge, slot: number): string {
    const { roots, regions } = this.snapshot;
    if (kind === Edge.pinned) return "pinned";
    if (kind === Edge.kept) return "the runtime";
    // AssemblyScript puts the file's path before each name.
    if (kind === Edge.global) return roots!.globals[slot]!.name.replace(/^[^<]*\//, "");
    const region = regions.find(({ address, size }) => slot >= address && slot < address + size);
    return `${region ? REGION_NAMES[region.kind] : "memory"} at ${hex(slot)}`;
  }

  /** It is not fixed if it depends on a tag. */
  #pathIn(root: Layout, start: number, wanted: number): { path: string; isFixed: boolean } {
    let [type, offset, path, isFixed] = [root, wanted, "", true];
    let hidden = "";
    for (;;) {
      if (type.kind === "array") {
        const index = Math.floor(offset / type.element.size);
        [type, offset, path] = [type.element, offset % type.element.size, `${path}[${index}]`];
        continue;
      }
      let fields = type.kind === "struct" ? type.fields : [];
      if (type.kind === "tagged") {
        const tag = tagOf(type)(dataOf(this.snapshot.memory), start + wanted - offset);
        fields = type.variants.find((each) => each.discriminant === tag)?.fields ?? [];
        isFixed = false;
      }
      const holders = namedFields(fields).filter(
        (each) => offset >= each.offset && offset < each.offset + each.size,
      );
      // The members of an anonymous union overlap.
      const field = holders.find((each) => each.type.kind === "pointer") ?? holders[0];
      if (!field) return { path: (path || hidden) + (offset > 0 ? `+${offset}` : ""), isFixed };
      if (isInternal(field, type, fields)) hidden = `.${field.name}`;
      else path += `.${field.name}`;
      [type, offset] = [field.type, offset - field.offset];
    }
  }
}

/** A library's own field, or the only one of a wrapper such as `NonNull<T>`. It is named for want of another. */
function isInternal(field: Field, owner: Layout, fields: readonly Field[]): boolean {
  if (RESERVED.test(field.name)) return true;
  return (
    owner.name.includes("<") && fields.every((each) => each.size === 0 || each.name === field.name)
  );
}
