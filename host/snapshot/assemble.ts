import type { Layout } from "../layout/model.js";
import { Cataloguer, type SnapshotBlock } from "./block-list.js";
import type { Snapshot } from "./model.js";
import type { Contents } from "./statics.js";

type Basics = Pick<Snapshot, "name" | "source" | "memory" | "findings" | "roots" | "sources">;

/** Joins the parts of a snapshot. Whatever lies outside the memory is left out. */
export function assemble(
  basics: Basics,
  parts: readonly Contents[],
  events: readonly SnapshotBlock[] = [],
): Snapshot {
  const all = <T>(pick: (part: Contents) => readonly T[] | undefined): T[] =>
    parts.flatMap((part) => pick(part) ?? []);
  const placed = <T extends { address: number; size: number }>(items: T[]): T[] =>
    items
      .filter(({ address, size }) => address + size <= basics.memory.length)
      .sort((a, b) => a.address - b.address);

  const cataloguer = new Cataloguer();
  const blocks = cataloguer.list(withoutOverlaps(placed(all((part) => part.blocks))));
  const history = cataloguer.list(events);
  const used = cataloguer.kinds.flatMap(({ layout }) =>
    layout && ["struct", "union", "tagged", "enum"].includes(layout.kind) ? layout : [],
  );
  return {
    ...basics,
    regions: placed(all((part) => part.regions)),
    blocks,
    history,
    types: distinct([...all((part) => part.types), ...used]),
    notes: all((part) => part.notes),
  };
}

/** A linker may give two equal constants the same bytes. The first is kept. */
function withoutOverlaps(blocks: readonly SnapshotBlock[]): SnapshotBlock[] {
  let end = 0;
  return blocks.filter(({ address, size }) => {
    if (address < end) return false;
    end = address + size;
    return true;
  });
}

/** A type that both the module and the host define is listed once. */
function distinct(types: readonly Layout[]): Layout[] {
  const keyOf = ({ kind, name, size, align }: Layout): string => [kind, name, size, align].join();
  return [...new Map(types.map((type) => [keyOf(type), type])).values()];
}
