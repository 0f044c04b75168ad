// Snapshots to and from the bytes of a file. The body is the columns of the blocks, those of the
// history, the memory and the description. In that order each can be used where it lies.

import { unsharedBytes } from "../binary/unshared-bytes.js";
import { SnapshotError } from "../errors.js";
import type { Bytes } from "../memory/values/bytes.js";
import { hex } from "../phrases.js";
import { BlockList, COLUMN_NAMES, checkSnapshot, makeColumns } from "./block-list.js";
import { DEFAULT_MAX_BYTES, corrupt, framed, headerOf, piecesOf } from "./container.js";
import { readBody, readHeader, type Inflate } from "./container.js";
import { readDescription, writeDescription } from "./description.js";
import { inflate } from "./inflate.js";
import type { Snapshot } from "./model.js";

const WORD = Uint32Array.BYTES_PER_ELEMENT;
const ROW_SIZE = COLUMN_NAMES.length * WORD;

export interface DecodeOptions {
  /** The most that the file may expand to. By default, just under 2 GiB. */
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
  const { maxBytes = DEFAULT_MAX_BYTES, inflatersFor = () => [inflate] } = options;
  const file = source instanceof Blob ? source : new Blob([unsharedBytes(source)]);
  const { blockCount, eventCount, textSize, memorySize } = await readHeader(file);
  const memoryStart = (blockCount + eventCount) * ROW_SIZE;
  const textStart = memoryStart + memorySize;
  const size = textStart + textSize;
  if (!(size <= maxBytes)) {
    const message = `the snapshot is too large: it expands to ${size} bytes, and the limit is ${maxBytes}`;
    throw new SnapshotError("TOO_LARGE", message, { size, limit: maxBytes });
  }

  const body = await readBody(file, size, inflatersFor(size));
  const { catalogue, ...description } = readDescription(body.subarray(textStart));
  const listAt = (start: number, length: number): BlockList =>
    new BlockList(
      makeColumns((index) => new Uint32Array(body.buffer, start + index * length * WORD, length)),
      catalogue,
    );
  const snapshot = {
    ...description,
    memory: body.subarray(memoryStart, textStart),
    blocks: listAt(0, blockCount),
    history: listAt(blockCount * ROW_SIZE, eventCount),
  };
  checkPlaces(snapshot);
  return snapshot;
}

function checkPlaces({ memory, regions, blocks, history }: Snapshot): void {
  for (const { kind, address, size, cursor = address } of regions)
    if (address + size > memory.length || cursor < address || cursor > address + size)
      throw corrupt(`the ${kind} region at ${hex(address)} is out of bounds`);
  for (const list of [blocks, history]) {
    const { address, size, kind, site, freedAt } = list.columns;
    const { kinds, stacks } = list.catalogue;
    for (let index = 0, end = 0; index < address.length; index++) {
      const start = address[index]!;
      if (list === blocks && start < end) throw corrupt(`blocks overlap at ${hex(start)}`);
      end = start + size[index]!;
      if (end > memory.length) throw corrupt(`the block at ${hex(start)} is out of bounds`);
      if (kind[index]! >= kinds.length || Math.max(site[index]!, freedAt[index]!) > stacks.length)
        throw corrupt(`the block at ${hex(start)} has an unknown kind or site`);
    }
  }
}
