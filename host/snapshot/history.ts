// What a snapshot's history says of the past. It is read backwards from the present, so it is
// right even where its oldest events were dropped. A step is how many events have happened.

import { SnapshotError } from "../errors.js";
import { isCount } from "../layout/limits.js";
import { show } from "../phrases.js";
import { BlockList, COLUMN_NAMES, checkSnapshot, makeColumns } from "./block-list.js";
import { STATIC, type Snapshot } from "./model.js";

export interface LiveCurve {
  /** At each step from 0 to the length of the history. */
  readonly bytes: Float64Array;
  readonly counts: Float64Array;
}

export function liveCurve({ blocks, history }: Snapshot): LiveCurve {
  const { size, freedAt } = history.columns;
  const bytes = new Float64Array(history.length + 1);
  const counts = new Float64Array(history.length + 1);
  forEachLive(blocks, (index) => {
    bytes[history.length]! += blocks.columns.size[index]!;
    counts[history.length]!++;
  });
  for (let step = history.length - 1; step >= 0; step--) {
    const sign = freedAt[step] ? -1 : 1;
    bytes[step] = bytes[step + 1]! - sign * size[step]!;
    counts[step] = counts[step + 1]! - sign;
  }
  return { bytes, counts };
}

/** The blocks that were live at a step. At the last, freed blocks that are held back stay too. */
export function blocksAt(snapshot: Snapshot, step: number): BlockList {
  checkSnapshot(snapshot);
  if (step !== Infinity && !isCount(step))
    throw new SnapshotError("INVALID_OPTION", `a step is a count of events, not ${show(step)}`);
  const { blocks, history } = snapshot;
  if (step >= history.length) return blocks;
  // The first later event at an address says what was there: nothing, or the block that it freed.
  const firstEvents = new Map<number, number>();
  for (let event = history.length - 1; event >= step; event--)
    firstEvents.set(history.columns.address[event]!, event);
  const revived = [...firstEvents]
    .filter(([, event]) => history.columns.freedAt[event])
    .sort(([a], [b]) => b - a);

  const columns = makeColumns(() => new Uint32Array(blocks.length + revived.length));
  let length = 0;
  const copy = ({ columns: from }: BlockList, index: number): void => {
    columns.address[length] = from.address[index]!;
    columns.size[length] = from.size[index]!;
    columns.kind[length] = from.kind[index]!;
    columns.site[length++] = from.site[index]!;
  };
  const reviveBelow = (address: number): void => {
    while (revived.length > 0 && revived.at(-1)[0] < address) copy(history, revived.pop()![1]);
  };
  blocks.columns.address.forEach((address, index) => {
    reviveBelow(address);
    if (!blocks.columns.freedAt[index] && !firstEvents.has(address)) copy(blocks, index);
  });
  reviveBelow(Infinity);
  const trimmed = makeColumns((index) => columns[COLUMN_NAMES[index]!].subarray(0, length));
  return new BlockList(trimmed, blocks.catalogue);
}

/** @internal Static variables were never allocated, so they are left out. */
export function forEachLive(
  { columns, catalogue }: BlockList,
  visit: (index: number) => void,
): void {
  const isStatic = catalogue.kinds.map(({ allocator }) => allocator === STATIC);
  for (let index = 0; index < columns.kind.length; index++)
    if (!columns.freedAt[index] && !isStatic[columns.kind[index]!]) visit(index);
}
