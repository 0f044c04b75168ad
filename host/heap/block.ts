/** The one block model: what the ledger, the checker, snapshots and the inspector know of a block. */
export interface Block {
  readonly address: number;
  /** As requested, not rounded. */
  readonly size: number;
  /** Who handed it out, such as `"malloc"`. */
  readonly allocator: string;
  /** The name of its type, where that is known. */
  readonly type?: string;
  /** Where it was allocated, innermost call first, where that was recorded. */
  readonly site?: readonly Frame[];
}

export interface Frame {
  readonly function?: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

export interface HeapStats {
  /** Bytes as requested, not rounded. */
  readonly liveBytes: number;
  readonly peakBytes: number;
  readonly allocCount: number;
  readonly freeCount: number;
  readonly reallocCount: number;
  readonly failedCount: number;
  /** `"module"` if the module's tracker counted everything; `"host"` for only this heap's calls. */
  readonly source: "module" | "host";
}
