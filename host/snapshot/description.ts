// The JSON part of a snapshot file. A file may come from anywhere, so all of it is checked.

import * as v from "valibot";
import { parseObject } from "../binary/json-section.js";
import { FINDING_KINDS, FREED_BY, type CodeFrame } from "../check/model.js";
import { messageOf } from "../errors.js";
import { isCount } from "../layout/limits.js";
import { fromTable, toTable, type TypeTable } from "../layout/table.js";
import { INFERENCES, type Catalogue } from "./block-list.js";
import { corrupt, tooLarge } from "./container.js";
import type { Snapshot } from "./model.js";

export type Description = Omit<Snapshot, "memory" | "blocks" | "history"> & {
  readonly catalogue: Catalogue;
};

const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const Text = v.exactOptional(v.string());
const Maybe = v.exactOptional(Count);
/** A frame's numbers come from the text of a stack trace, which an odd name can garble. */
const Position = v.exactOptional(v.nullable(v.number()));
const StoredFrame = v.object({
  function: Text,
  file: Text,
  line: Position,
  column: Position,
  module: Text,
  offset: Position,
});
const Stack = v.array(v.pipe(StoredFrame, v.transform(withoutGarbledPositions)));
/** There may be millions, which a schema for each would take seconds over. */
const Addresses = v.custom<number[]>((list) => Array.isArray(list) && list.every(isCount));
const Span = { address: Count, size: Count };

const Stored = v.object({
  name: v.string(),
  source: v.picklist(["heap", "checker", "module"]),
  notes: v.array(v.string()),
  regions: v.array(
    v.object({ kind: v.picklist(["static", "stack", "arena"]), ...Span, cursor: Maybe }),
  ),
  table: v.object({ types: v.array(v.unknown()), roots: v.array(Count) }),
  types: v.array(Count),
  kinds: v.array(
    v.object({
      allocator: v.string(),
      type: Text,
      name: Text,
      layout: Maybe,
      inferred: v.exactOptional(v.picklist(INFERENCES)),
      header: Maybe,
    }),
  ),
  stacks: v.array(Stack),
  roots: v.exactOptional(
    v.object({
      words: Addresses,
      globals: v.array(v.object({ name: v.string(), value: Count })),
      pinned: Addresses,
      kept: Addresses,
    }),
  ),
  sources: v.exactOptional(
    v.array(v.object({ file: v.string(), line: Count, lines: v.array(v.string()) })),
  ),
  findings: v.array(
    v.object({
      kind: v.picklist(FINDING_KINDS),
      message: v.string(),
      ...Span,
      access: v.exactOptional(v.picklist(["read", "write"])),
      stack: Stack,
      instruction: Text,
      block: v.exactOptional(
        v.object({
          ...Span,
          allocator: v.string(),
          type: Text,
          site: Stack,
          freedAt: v.exactOptional(Stack),
          freedBy: v.exactOptional(v.picklist(FREED_BY)),
        }),
      ),
      variable: v.exactOptional(
        v.object({
          kind: v.picklist(["local", "static", "alloca", "frame"]),
          name: Text,
          function: Text,
          ...Span,
        }),
      ),
      field: Text,
      count: Count,
      indirectBytes: Maybe,
    }),
  ),
});

export function writeDescription(snapshot: Snapshot): Uint8Array {
  const { name, source, notes, regions, findings } = snapshot;
  const { kinds, stacks } = snapshot.blocks.catalogue;
  const roots = [...new Set([...snapshot.types, ...kinds.flatMap(({ layout }) => layout ?? [])])];
  const positions = new Map(roots.map((type, position) => [type, position]));
  const stored = {
    name,
    source,
    notes,
    regions,
    table: toTable(roots),
    types: snapshot.types.map((type) => positions.get(type)),
    kinds: kinds.map((kind) => ({ ...kind, layout: kind.layout && positions.get(kind.layout) })),
    stacks,
    findings,
    roots: snapshot.roots,
    sources: snapshot.sources,
  };
  try {
    return new TextEncoder().encode(JSON.stringify(stored));
  } catch (error) {
    throw error instanceof RangeError ? tooLarge("its description is too long") : error;
  }
}

export function readDescription(bytes: Uint8Array): Description {
  const json = parseObject(bytes, { fatal: true });
  if (!json) throw corrupt("its description is not a JSON object");
  try {
    const { table, types, kinds, stacks, ...rest } = v.parse(Stored, json, { abortEarly: true });
    const roots = fromTable(table as TypeTable);
    const typeAt = (position: number): Snapshot["types"][number] => {
      if (position >= roots.length) throw new Error(`there is no type ${position}`);
      return roots[position]!;
    };
    const withLayouts = kinds.map(({ layout, ...kind }) =>
      layout === undefined ? kind : { ...kind, layout: typeAt(layout) },
    );
    return { ...rest, types: types.map(typeAt), catalogue: { kinds: withLayouts, stacks } };
  } catch (error) {
    const path = v.isValiError(error) && v.getDotPath(error.issues[0]);
    throw corrupt(path ? `its description has a wrong ${path}` : messageOf(error));
  }
}

function withoutGarbledPositions(frame: v.InferOutput<typeof StoredFrame>): CodeFrame {
  const isSound = (value: unknown): boolean => typeof value === "string" || v.is(Count, value);
  return Object.fromEntries(Object.entries(frame).filter(([, value]) => isSound(value)));
}
