// What passes to and from the worker. A layout has methods and lazy parts, so it goes as a table.

import { fromTable, toTable, type TypeTable } from "../../layout/table.js";
import type { Survey } from "../../snapshot/analysis/survey.js";
import { BlockList, type BlockKind, type Columns } from "../../snapshot/block-list.js";
import { readDescription, writeDescription } from "../../snapshot/description.js";
import type { Snapshot } from "../../snapshot/model.js";

export interface Job {
  readonly description: Uint8Array;
  readonly memory: Uint8Array;
  readonly blocks: Columns;
  readonly history: Columns;
}

export interface Outcome {
  readonly survey: Survey;
  /** With `positions`, the layouts of the added kinds, which come without. */
  readonly table: TypeTable;
  readonly positions: readonly number[];
}

/** A number is the part that is done, and a string says what went wrong. */
export type Reply = number | string | Outcome;

export function jobOf(snapshot: Snapshot): Job {
  const { memory, blocks, history } = snapshot;
  const description = writeDescription(snapshot);
  return { description, memory, blocks: blocks.columns, history: history.columns };
}

export function snapshotIn({ description, memory, blocks, history }: Job): Snapshot {
  const { catalogue, ...rest } = readDescription(description);
  const listOf = (columns: Columns): BlockList => new BlockList(columns, catalogue);
  return { ...rest, memory, blocks: listOf(blocks), history: listOf(history) };
}

export function outcomeOf(survey: Survey): [Outcome, transfer: ArrayBuffer[]] {
  const { kinds, graph, paths, retained } = survey;
  const layouts = [...new Set(kinds.added.flatMap(({ layout }) => layout ?? []))];
  const outcome = {
    survey: withAdded(survey, (kind) => ({ ...kind, layout: undefined })),
    table: toTable(layouts),
    positions: kinds.added.map(({ layout }) => layouts.indexOf(layout!)),
  };
  const arrays = [kinds, graph, paths, retained].flatMap((part): unknown[] => Object.values(part));
  const buffers = arrays.filter((each) => ArrayBuffer.isView(each)).map(({ buffer }) => buffer);
  return [outcome, buffers as ArrayBuffer[]];
}

export function surveyIn({ survey, table, positions }: Outcome): Survey {
  const layouts = fromTable(table);
  return withAdded(survey, (kind, index) => ({ ...kind, layout: layouts[positions[index]!] }));
}

function withAdded(survey: Survey, change: (kind: BlockKind, index: number) => BlockKind): Survey {
  return { ...survey, kinds: { ...survey.kinds, added: survey.kinds.added.map(change) } };
}
