// The outside of a snapshot file. This is a stored format: see docs/snapshot-format.md.
//
//   ┌───────┬─────────┬────────┬─────────┬────────┬────────┬────────────┬────────────┬───
//   │ magic │ version │ blocks │ history │ text   │ memory │ size, gzip │ size, gzip │ …
//   └───────┴─────────┴────────┴─────────┴────────┴────────┴────────────┴────────────┴───
//   0       8         12       16        20       24       32
//
// The body is compressed in pieces, so that no step needs two copies of a large memory.

import { SnapshotError, type ErrorDetails } from "../errors.js";
import { struct } from "../layout/records.js";
import { u32, u64 } from "../layout/scalars.js";
import { fromBytes, toBytes } from "../memory/values/bytes.js";
import { count } from "../phrases.js";

export const VERSION = 2;
/** The largest array that every engine makes. */
export const MAX_ARRAY_SIZE = 2 ** 31 - 2 ** 24;
/** The bytes of one block or event, in its five columns. */
export const ROW_SIZE = 20;
/** Addresses have 32 bits. */
const MAX_MEMORY_SIZE = 2 ** 32;
/** V8's longest string. */
const MAX_TEXT_SIZE = 2 ** 29 - 24;
const PAGE_SIZE = 0x1_0000;
/** A transfer as text would change the first byte or the last. */
const MAGIC = [0x89, ...new TextEncoder().encode("LINMEM\n")];
export const MAX_PIECE = 8 << 20;
/** A gzip stream is no shorter than its header and trailer, and DEFLATE adds far less than this. */
const PIECE_SIZES = { least: 18, most: 2 * MAX_PIECE };

const Header = struct("Header", {
  version: u32,
  blockCount: u32,
  eventCount: u32,
  textSize: u32,
  memorySize: u64,
});
export const HEADER_END = MAGIC.length + Header.size;

export interface Counts {
  readonly blockCount: number;
  readonly eventCount: number;
  readonly textSize: number;
  readonly memorySize: number;
}

/** As much of a `Blob` as reading needs. */
export interface SnapshotFile {
  readonly size: number;
  slice(start: number, end: number): Blob;
}

/** A piece: where it is in the file, and where its bytes go in the body. */
interface Piece {
  readonly start: number;
  readonly end: number;
  readonly offset: number;
  readonly size: number;
}

export interface Outline extends Counts {
  readonly file: SnapshotFile;
  readonly pieces: readonly Piece[];
}

export function bodySize({ blockCount, eventCount, memorySize, textSize }: Counts): number {
  return (blockCount + eventCount) * ROW_SIZE + memorySize + textSize;
}

/** Writing and reading share these limits, so that whatever is written opens again. */
function checkLimits(counts: Counts, maxBytes = Infinity): void {
  const limits = [
    ["its memory has", counts.memorySize, MAX_MEMORY_SIZE],
    ["its description has", counts.textSize, MAX_TEXT_SIZE],
    ["its blocks take", (counts.blockCount + counts.eventCount) * ROW_SIZE, MAX_ARRAY_SIZE],
    ["it expands to", bodySize(counts), maxBytes],
  ] as const;
  for (const [what, size, limit] of limits)
    if (!(size <= limit))
      throw tooLarge(`${what} ${size} bytes, and the limit is ${limit}`, { size, limit });
}

export function headerOf(counts: Counts): Uint8Array {
  checkLimits(counts);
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

/** How far to read a pipe that starts with these bytes. */
export function largestFile(start: Uint8Array): number {
  const counts = countsIn(start);
  checkLimits(counts);
  return 2 * bodySize(counts) + PIECE_SIZES.most;
}

/** Checks the header and the place of every piece, which costs no memory and little time. */
export async function readOutline(file: SnapshotFile, maxBytes?: number): Promise<Outline> {
  const counts = countsIn(await bytesOf(file, 0, HEADER_END));
  checkLimits(counts, maxBytes);
  return { ...counts, file, pieces: await findPieces(file, bodySize(counts)) };
}

function countsIn(start: Uint8Array): Counts {
  if (!hasSnapshotMagic(start)) {
    const problem = start.length === 0 ? "the file is empty" : "not a linmem snapshot";
    throw new SnapshotError("NOT_SNAPSHOT", problem);
  }
  if (start.length < HEADER_END) throw truncated(start.length);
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

/** A part of the body. The `inflaters` work at the same time, each on one piece. */
export async function expand(
  { file, pieces }: Outline,
  from: number,
  length: number,
  inflaters: readonly Inflate[],
): Promise<Uint8Array<ArrayBuffer>> {
  const part = allocate(length);
  const queue = pieces.filter(({ offset, size }) => offset < from + length && offset + size > from);
  queue.reverse();
  const work = async (inflate: Inflate): Promise<void> => {
    for (let piece; (piece = queue.pop());) {
      const { start, end, size } = piece;
      const at = piece.offset - from;
      // Another writer may put the end of one part and the start of the next in one piece.
      const isWithin = at >= 0 && at + size <= length;
      const into = isWithin ? part.subarray(at, at + size) : new Uint8Array(size);
      if (!(await inflate(file.slice(start, end), into))) {
        queue.length = 0;
        throw damaged();
      }
      if (!isWithin) part.set(into.subarray(Math.max(0, -at), length - at), Math.max(0, at));
    }
  };
  await Promise.all(inflaters.map(work));
  return part;
}

function allocate(size: number): Uint8Array<ArrayBuffer> {
  try {
    if (size <= MAX_ARRAY_SIZE) return new Uint8Array(size);
    // Chrome makes no larger buffer than that, except for WebAssembly.
    const { buffer } = new WebAssembly.Memory({ initial: Math.ceil(size / PAGE_SIZE) });
    return new Uint8Array(buffer, 0, size);
  } catch {
    throw tooLarge(`there is no room here for ${size} bytes`, { size });
  }
}

/** A gzip stream ends with the size that it expands to. */
async function findPieces(file: SnapshotFile, total: number): Promise<Piece[]> {
  const wordAt = async (at: number): Promise<number> => {
    const bytes = await bytesOf(file, at, at + u32.size);
    if (bytes.length < u32.size) throw truncated(file.size);
    return fromBytes(u32, bytes);
  };
  const pieces: Piece[] = [];
  let end = HEADER_END;
  for (let offset = 0; offset < total;) {
    const length = await wordAt(end);
    if (length < PIECE_SIZES.least || length > PIECE_SIZES.most) throw damaged();
    const start = end + u32.size;
    end = start + length;
    const size = await wordAt(end - u32.size);
    if (size > Math.min(MAX_PIECE, total - offset))
      throw corrupt("it holds more than its header says");
    pieces.push({ start, end, offset, size });
    offset += size;
  }
  if (end < file.size) throw corrupt(`it has ${count(file.size - end, "byte")} too many`);
  return pieces;
}

async function bytesOf(file: SnapshotFile, start: number, end: number): Promise<Uint8Array> {
  return new Uint8Array(await file.slice(start, end).arrayBuffer());
}

function truncated(size: number): SnapshotError {
  const message = `the snapshot is truncated: it ends after ${count(size, "byte")}`;
  return new SnapshotError("TRUNCATED", message, { size });
}

export function tooLarge(problem: string, details?: ErrorDetails): SnapshotError {
  return new SnapshotError("TOO_LARGE", `the snapshot is too large: ${problem}`, details);
}

function damaged(): SnapshotError {
  return corrupt("its compressed data is damaged");
}

export function corrupt(problem: string): SnapshotError {
  return new SnapshotError("CORRUPT", `the snapshot is corrupt: ${problem}`);
}
