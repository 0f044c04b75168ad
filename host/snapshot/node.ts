// The `linmem/snapshot` entry in Node.

import { fileURLToPath } from "node:url";
import { SnapshotError } from "../errors.js";
import { Refusal, approve } from "../files/outputs.js";
import type { Destination } from "../files/destination.js";
import { stoppingAtCtrlC, writeTo } from "../files/write.js";
import { decodeFile, type DecodeOptions } from "./codec.js";
import { fileParts, withSnapshotFile } from "./file.js";
import type { Snapshot } from "./model.js";

export * from "./index.js";

/**
 * Writes a snapshot file in one step. It is synchronous, so it works as a process exits. It refuses
 * to replace a file of another kind.
 */
export function saveSnapshot(path: string | URL, snapshot: Snapshot): void {
  const destination = approved(path instanceof URL ? fileURLToPath(path) : path);
  writeTo(destination, fileParts(snapshot), stoppingAtCtrlC);
}

export async function loadSnapshot(path: string | URL, options?: DecodeOptions): Promise<Snapshot> {
  return withSnapshotFile(path, (file) => decodeFile(file, options));
}

function approved(path: string): Destination {
  try {
    return approve(path, "snapshot");
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new SnapshotError("INVALID_OPTION", `cannot write ${path}: ${error.message}`, { path });
  }
}
