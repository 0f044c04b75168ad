// Reading a file a part at a time, so that a wrong one is refused before much of it is in memory.

import { closeSync, fstatSync, openSync, readSync } from "node:fs";

/** How much of a pipe is read at once. */
const CHUNK_SIZE = 1 << 20;

/** A regular file is read where it is asked. A pipe cannot go back, so what it gives is kept. */
export class InputFile {
  readonly #descriptor: number;
  readonly #chunks: Buffer[] | undefined;
  #size: number;
  #hasEnded: boolean;

  constructor(path: string | URL) {
    this.#descriptor = openSync(path, "r");
    const stats = fstatSync(this.#descriptor);
    // The files of /proc have contents, and a size of 0.
    this.#hasEnded = stats.isFile() && stats.size > 0;
    this.#size = this.#hasEnded ? stats.size : 0;
    this.#chunks = this.#hasEnded ? undefined : [];
  }

  /** The size of the file. A pipe is read no further than it takes to pass `limit`. */
  measure(limit: number): number {
    while (!this.#hasEnded && this.#size <= limit) {
      const chunk = this.#fill(Buffer.alloc(CHUNK_SIZE), null);
      this.#chunks!.push(chunk);
      this.#size += chunk.length;
      this.#hasEnded = chunk.length < CHUNK_SIZE;
    }
    return this.#size;
  }

  /** A copy of these bytes, or of as many as there are. */
  read(start: number, end: number): Buffer<ArrayBuffer> {
    const length = Math.max(0, Math.min(end, this.measure(end)) - start);
    if (!this.#chunks) return this.#fill(Buffer.alloc(length), start);
    const first = Math.floor(start / CHUNK_SIZE);
    const chunks = this.#chunks.slice(first, Math.ceil(end / CHUNK_SIZE));
    const trimmed = chunks.map((chunk, nth) => chunk.subarray(nth ? 0 : start % CHUNK_SIZE));
    return Buffer.concat(trimmed, length);
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #fill(bytes: Buffer<ArrayBuffer>, start: number | null): Buffer<ArrayBuffer> {
    for (let filled = 0; ;) {
      const position = start === null ? null : start + filled;
      const size = readSync(this.#descriptor, bytes, filled, bytes.length - filled, position);
      filled += size;
      if (size === 0 || filled === bytes.length) return bytes.subarray(0, filled);
    }
  }
}

export function withFile<T>(path: string, use: (file: InputFile) => T): T {
  const file = new InputFile(path);
  try {
    return use(file);
  } finally {
    file.close();
  }
}

export function readStart(path: string, size: number): Buffer {
  return withFile(path, (file) => file.read(0, size));
}

export function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}
