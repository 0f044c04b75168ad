// Snapshot files on a disk. Like `node.ts`, and unlike the rest of this folder, it needs Node.

import { gzipSync } from "node:zlib";
import { InputFile } from "../files/read.js";
import { layOut } from "./codec.js";
import { HEADER_END, framed, largestFile, type SnapshotFile } from "./container.js";
import type { Snapshot } from "./model.js";

/** A quick level: saving should not take longer than the run. */
const LEVEL = 3;

/** All of the file, so that the slow work is over before a temporary file exists. */
export function fileParts(snapshot: Snapshot): Uint8Array[] {
  const { header, pieces } = layOut(snapshot);
  return [header, ...[...pieces].flatMap((piece) => framed(gzipSync(piece, { level: LEVEL })))];
}

/** Node's `openAsBlob` would do, but it gets the size of a file wrong from 4 GiB up. */
export async function withSnapshotFile<T>(
  path: string | URL,
  use: (file: SnapshotFile) => Promise<T>,
): Promise<T> {
  const file = new InputFile(path);
  try {
    const size = file.measure(largestFile(file.read(0, HEADER_END)));
    return await use({ size, slice: (start, end) => new Blob([file.read(start, end)]) });
  } finally {
    file.close();
  }
}
