// Snapshots to and from the bytes of a file. The body is the columns of the blocks, those of the
// history, the memory and the description.

import { unsharedBytes } from "../binary/unshared-bytes.js";
import { SnapshotError, attempt } from "../errors.js";
import type { Bytes } from "../memory/values/bytes.js";
import { hex, show } from "../phrases.js";
import { BlockList, COLUMN_NAMES, checkSnapshot, makeColumns } from "./block-list.js";
import { ROW_SIZE, bodySize, corrupt, expand, framed, headerOf, piecesOf } from "./container.js";
import {
  HEADER_END,
  hasSnapshotMagic,
  readOutline,
  type Inflate,
  type SnapshotFile,
} from "./container.js";
import { readDescription, writeDescription } from "./description.js";
import { inflate } from "./inflate.js";
import type { Snapshot } from "./model.js";

const WORD = Uint32Array.BYTES_PER_ELEMENT;

export interface DecodeOptions {
  /** The most that the file may expand to. By default, any snapshot that can be written opens. */
  readonly maxBytes?: number;
  /** @internal What will expand a body of this size. */
  readonly inflatersFor?: (size: number) => readonly Inflate[];
}

/** A file's header, and the pieces that go after it once they are compressed. */
export function layOut(snapshot: Snapshot): { header: Uint8Array; pieces: Iterable<Uint8Array> } {
  checkSnapshot(snapshot);
  const { blocks, history, memory } = snapshot;
  const text = writeDescription(snapshot);
  const columns = [blocks, history].flatMap((list) =>
    COLUMN_NAMES.map((name) => {
      const { buffer, byteOffset, byteLength } = list.columns[name];
      return new Uint8Array(buffer, byteOffset, byteLength);
    }),
  );
  const header = headerOf({
    blockCount: blocks.length,
    eventCount: history.length,
    textSize: text.length,
    memorySize: memory.length,
  });
  const reread = attempt(SnapshotError, () => {
    readDescription(text);
    checkPlaces(snapshot, memory.length);
  });
  if (!reread.ok)
    throw new SnapshotError("INVALID_OPTION", `its file would not open: ${reread.error.message}`);
  return { header, pieces: piecesOf([...columns, memory, text]) };
}

/** The contents of a snapshot file. */
export async function encodeSnapshot(snapshot: Snapshot): Promise<Uint8Array<ArrayBuffer>> {
  const { header, pieces } = layOut(snapshot);
  const parts = [header];
  for (const piece of pieces) {
    const stream = new Blob([piece as BlobPart])
      .stream()
      .pipeThrough(new CompressionStream("gzip"));
    parts.push(...framed(new Uint8Array(await new Response(stream).arrayBuffer())));
  }
  return new Uint8Array(await new Blob(parts as BlobPart[]).arrayBuffer());
}

/** Reads a snapshot file of this or any earlier version, and checks all of it. */
export async function decodeSnapshot(
  source: Bytes | Blob,
  options: DecodeOptions = {},
): Promise<Snapshot> {
  if (source instanceof Blob) return decodeFile(source, options);
  const bytes = unsharedBytes(source);
  // The blob is a copy, which is not worth making of what is no snapshot.
  const kept = bytes.subarray(0, hasSnapshotMagic(bytes) ? undefined : HEADER_END);
  return decodeFile(new Blob([kept]), options);
}

/** The memory is expanded last, so that a mistake anywhere else is found at little cost. */
export async function decodeFile(
  file: SnapshotFile,
  options: DecodeOptions = {},
): Promise<Snapshot> {
  const { maxBytes, inflatersFor = () => [inflate] } = options;
  if (Number.isNaN(Number(maxBytes ?? 0)))
    throw new SnapshotError("INVALID_OPTION", `maxBytes is a number, not ${show(maxBytes)}`);
  const outline = await readOutline(file, maxBytes);
  const { blockCount, eventCount, textSize, memorySize } = outline;
  const inflaters = inflatersFor(bodySize(outline));
  const part = (from: number, length: number): Promise<Uint8Array<ArrayBuffer>> =>
    expand(outline, from, length, inflaters);

  const memoryStart = (blockCount + eventCount) * ROW_SIZE;
  const { catalogue, ...description } = readDescription(
    await part(memoryStart + memorySize, textSize),
  );
  const { buffer } = await part(0, memoryStart);
  const listAt = (start: number, length: number): BlockList =>
    new BlockList(
      makeColumns((index) => new Uint32Array(buffer, start + index * length * WORD, length)),
      catalogue,
    );
  const described = {
    ...description,
    blocks: listAt(0, blockCount),
    history: listAt(blockCount * ROW_SIZE, eventCount),
  };
  checkPlaces(described, memorySize);
  return { ...described, memory: await part(memoryStart, memorySize) };
}

function checkPlaces(
  { regions, blocks, history }: Omit<Snapshot, "memory">,
  memorySize: number,
): void {
  for (const { kind, address, size, cursor = address } of regions)
    if (address + size > memorySize || cursor < address || cursor > address + size)
      throw corrupt(`the ${kind} region at ${hex(address)} is out of bounds`);
  for (const list of [blocks, history]) {
    const { address, size, kind, site, freedAt } = list.columns;
    const { kinds, stacks } = list.catalogue;
    for (let index = 0, end = 0; index < address.length; index++) {
      const start = address[index]!;
      if (list === blocks && start < end) throw corrupt(`blocks overlap at ${hex(start)}`);
      end = start + size[index]!;
      if (end > memorySize) throw corrupt(`the block at ${hex(start)} is out of bounds`);
      if (kind[index]! >= kinds.length || Math.max(site[index]!, freedAt[index]!) > stacks.length)
        throw corrupt(`the block at ${hex(start)} has an unknown kind or site`);
    }
  }
}
