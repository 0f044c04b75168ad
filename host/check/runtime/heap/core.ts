// The allocator's innermost functions, as the checker itself calls them.

import type { ChunkFormat, Member } from "../../allocators/allocator.js";
import type { Watched } from "../watched.js";

export type Original = (...args: number[]) => number;

/** Takes a hook's four arguments, then its context and entry. */
export type Handler = (
  a: number,
  b: number,
  c: number,
  d: number,
  context: number,
  entry: number,
) => number;

export interface CoreFunction {
  readonly member: Member;
  readonly original: Original;
}

export class Core {
  /** The one that the program last called to allocate. */
  allocator: CoreFunction | undefined;
  /** What it passed before the size, if anything: the allocator's own state, or an alignment. */
  leading = 0;

  constructor(
    private readonly watched: Watched,
    private readonly format: ChunkFormat,
    private readonly releaser: CoreFunction | undefined,
  ) {}

  get canFree(): boolean {
    return this.releaser !== undefined;
  }

  /** Returns a chunk's address, or 0. */
  allocate(size: number): number {
    const result = this.#call(this.allocator!, size) >>> 0;
    return result && result + (this.allocator!.member.bias ?? 0);
  }

  free(chunk: number): void {
    this.format.prepareToFree?.(this.watched, chunk);
    this.#call(this.releaser!, chunk - (this.releaser!.member.bias ?? 0));
  }

  #call({ member, original }: CoreFunction, value: number): number {
    const { watched } = this;
    const wasInside = watched.inAllocator;
    watched.inAllocator = true;
    try {
      return member.subject === 0 ? original(value) : original(this.leading, value);
    } finally {
      watched.inAllocator = wasInside;
    }
  }
}
