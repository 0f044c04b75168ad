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
import { fromBytes, toBytes } from "../memory/bytes.js";
import { count } from "../phrases.js";

export const VERSION = 1;
export const DEFAULT_MAX_BYTES = 2 ** 31 - 2 ** 24;
/** A transfer as text would change the first byte or the last. */
const MAGIC = [0x89, ...new TextEncoder().encode("LINMEM\n")];
const MAX_PIECE = 8 << 20;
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

/** The body, which the header says is `size` bytes long. No piece can make it longer. */
export async function readBody(file: Blob, size: number): Promise<Uint8Array<ArrayBuffer>> {
  if (size > file.size * MAX_RATIO) throw truncated(file);
  const body = new Uint8Array(size);
  let [position, filled] = [HEADER_END, 0];
  while (filled < size) {
    const start = position + u32.size;
    if (start > file.size) throw truncated(file);
    position = start + fromBytes(u32, await bytesOf(file, position, start));
    if (position > file.size) throw truncated(file);
    filled += await inflate(file.slice(start, position), body.subarray(filled, filled + MAX_PIECE));
  }
  if (position < file.size) throw corrupt(`it has ${count(file.size - position, "byte")} too many`);
  return body;
}

async function inflate(piece: Blob, into: Uint8Array): Promise<number> {
  const reader = piece.stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  const fail = (): never => {
    throw corrupt("its compressed data is damaged");
  };
  for (let filled = 0; ;) {
    const { value } = await reader.read().catch(fail);
    if (!value) return filled;
    if (filled + value.length > into.length) {
      await reader.cancel().catch(fail);
      throw corrupt("it holds more than its header says");
    }
    into.set(value, filled);
    filled += value.length;
  }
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
