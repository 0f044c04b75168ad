// The `linmem/snapshot` entry in a browser. `node.ts` adds files to it.

export { SnapshotError } from "../errors.js";
export { decodeSnapshot, encodeSnapshot } from "./codec.js";
export { snapshotOfModule } from "./of-module.js";
export { recordHistory } from "./recording.js";
export { takeSnapshot } from "./take.js";
export type { BlockList, SnapshotBlock } from "./block-list.js";
export type { DecodeOptions } from "./codec.js";
export type { MemoryRegion, Snapshot, SnapshotRoots, SourceExcerpt } from "./model.js";
export type { HistoryOptions } from "./recording.js";
export type { SnapshotOptions } from "./take.js";
