// The outside of a snapshot file. This is a stored format: see docs/snapshot-format.md.
//
//   ┌───────┬─────────┬────────┬─────────┬────────┬────────┬────────────┬────────────┬───
//   │ magic │ version │ blocks │ history │ text   │ memory │ size, gzip │ size, gzip │ …
//   └───────┴─────────┴────────┴─────────┴────────┴────────┴────────────┴────────────┴───
//   0       8         12       16        20       24       32
//
// The body is compressed in pieces, so that no step needs two copies of a large memory.

import { SnapshotError } from "../errors.js";
import { struct } from "../layout/records.js";
import { u32, u64 } from "../layout/scalars.js";
import { fromBytes, toBytes } from "../memory/values/bytes.js";
import { count } from "../phrases.js";

export const VERSION = 2;
export const DEFAULT_MAX_BYTES = 2 ** 31 - 2 ** 24;
/** A transfer as text would change the first byte or the last. */
const MAGIC = [0x89, ...new TextEncoder().encode("LINMEM\n")];
export const MAX_PIECE = 8 << 20;
/** DEFLATE shrinks nothing by more than this. */
const MAX_RATIO = 1040;

const Header = struct("Header", {
  version: u32,
  blockCount: u32,
  eventCount: u32,
  textSize: u32,
  memorySize: u64,
});
const HEADER_END = MAGIC.length + Header.size;

export interface Counts {
  readonly blockCount: number;
  readonly eventCount: number;
  readonly textSize: number;
  readonly memorySize: number;
}

export function headerOf(counts: Counts): Uint8Array {
  const fields = { ...counts, version: VERSION, memorySize: BigInt(counts.memorySize) };
  return Uint8Array.of(...MAGIC, ...toBytes(Header, fields));
}

export function* piecesOf(body: readonly Uint8Array[]): Generator<Uint8Array> {
  for (const part of body)
    for (let start = 0; start < part.length; start += MAX_PIECE)
      yield part.subarray(start, start + MAX_PIECE);
}

export function framed(compressed: Uint8Array): Uint8Array[] {
  return [toBytes(u32, compressed.length), compressed];
}

export function hasSnapshotMagic(start: Uint8Array): boolean {
  return start.length > 0 && MAGIC.every((byte, index) => byte === (start[index] ?? byte));
}

export async function readHeader(file: Blob): Promise<Counts> {
  const start = await bytesOf(file, 0, HEADER_END);
  if (!hasSnapshotMagic(start)) {
    const problem = file.size === 0 ? "the file is empty" : "not a linmem snapshot";
    throw new SnapshotError("NOT_SNAPSHOT", problem);
  }
  if (start.length < HEADER_END) throw truncated(file);
  const { version, memorySize, ...counts } = fromBytes(Header, start.subarray(MAGIC.length));
  if (version === 0) throw corrupt("its version is 0");
  if (version > VERSION) {
    const message = `the snapshot has format version ${version}, and this linmem reads up to ${VERSION}: upgrade linmem`;
    throw new SnapshotError("NEWER_VERSION", message, { version, supported: VERSION });
  }
  return { ...counts, memorySize: Number(memorySize) };
}

/** Expands a piece so that it fills `into` exactly. Resolves to false if it does not. */
export type Inflate = (piece: Blob, into: Uint8Array) => Promise<boolean>;

/**
 * The body, which the header says is `size` bytes long. No piece can make it longer. The `inflaters`
 * work at the same time, each on one piece.
 */
export async function readBody(
  file: Blob,
  size: number,
  inflaters: readonly Inflate[],
): Promise<Uint8Array<ArrayBuffer>> {
  if (size > file.size * MAX_RATIO) throw truncated(file);
  const body = new Uint8Array(size);
  const pieces = piecesIn(file, body);
  await Promise.all(
    inflaters.map(async (inflate) => {
      for await (const [piece, into] of pieces)
        if (!(await inflate(piece, into))) throw corrupt("its compressed data is damaged");
    }),
  );
  return body;
}

/** Each piece and its part of the body. A gzip stream ends with the size that it expands to. */
async function* piecesIn(file: Blob, body: Uint8Array): AsyncGenerator<[Blob, Uint8Array]> {
  const wordAt = async (at: number): Promise<number> => {
    if (at + u32.size > file.size) throw truncated(file);
    return fromBytes(u32, await bytesOf(file, at, at + u32.size));
  };
  let position = HEADER_END;
  for (let filled = 0; filled < body.length;) {
    const start = position + u32.size;
    position = start + (await wordAt(position));
    const size = await wordAt(position - u32.size);
    if (size > Math.min(MAX_PIECE, body.length - filled))
      throw corrupt("it holds more than its header says");
    yield [file.slice(start, position), body.subarray(filled, (filled += size))];
  }
  if (position < file.size) throw corrupt(`it has ${count(file.size - position, "byte")} too many`);
}

async function bytesOf(file: Blob, start: number, end: number): Promise<Uint8Array> {
  return new Uint8Array(await file.slice(start, end).arrayBuffer());
}

function truncated({ size }: Blob): SnapshotError {
  const message = `the snapshot is truncated: it ends after ${count(size, "byte")}`;
  return new SnapshotError("TRUNCATED", message, { size });
}

export function corrupt(problem: string): SnapshotError {
  return new SnapshotError("CORRUPT", `the snapshot is corrupt: ${problem}`);
}
