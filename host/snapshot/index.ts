// The `linmem/snapshot` entry in a browser. `node.ts` adds files to it.

export { SnapshotError } from "../errors.js";
export { analyseHeap } from "./analysis/analysis.js";
export { diffBlocks } from "./analysis/diff.js";
export { flameGraph } from "./analysis/flame.js";
export { totalsBySite, totalsByType } from "./analysis/totals.js";
export { formatPath } from "./analysis/wording.js";
export { decodeSnapshot, encodeSnapshot } from "./codec.js";
export { blocksAt } from "./history.js";
export { snapshotOfModule } from "./of-module.js";
export { recordHistory } from "./recording.js";
export { takeSnapshot } from "./take.js";
export type { HeapAnalysis } from "./analysis/analysis.js";
export type { Amount, Change, Growth, HeapDiff } from "./analysis/diff.js";
export type { FlameNode } from "./analysis/flame.js";
export type { AnalysisOptions, Branch, Branches, HoldStatus } from "./analysis/model.js";
export type { PathStep, Referrer, Retention } from "./analysis/model.js";
export type { Total } from "./analysis/totals.js";
export type { BlockList, SnapshotBlock } from "./block-list.js";
export type { DecodeOptions } from "./codec.js";
export type { MemoryRegion, Snapshot, SnapshotRoots, SourceExcerpt } from "./model.js";
export type { HistoryOptions } from "./recording.js";
export type { SnapshotOptions } from "./take.js";
