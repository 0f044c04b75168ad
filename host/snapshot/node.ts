// The `linmem/snapshot` entry in Node.

import { readFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { replaceFile } from "../replace-file.js";
import { decodeSnapshot, layOut, type DecodeOptions } from "./codec.js";
import { framed } from "./container.js";
import type { Snapshot } from "./model.js";

export * from "./index.js";

/** A quick level: saving should not take longer than the run. */
const LEVEL = 3;

/** Writes a snapshot file in one step. It is synchronous, so it works as a process exits. */
export function saveSnapshot(path: string, snapshot: Snapshot): void {
  replaceFile(path, fileParts(snapshot));
}

export async function loadSnapshot(path: string, options?: DecodeOptions): Promise<Snapshot> {
  return decodeSnapshot(await readFile(path), options);
}

function* fileParts(snapshot: Snapshot): Generator<Uint8Array> {
  const { header, pieces } = layOut(snapshot);
  yield header;
  for (const piece of pieces) yield* framed(gzipSync(piece, { level: LEVEL }));
}
