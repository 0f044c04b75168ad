// What the page and the race's worker say to each other.

export const CONTENDERS = {
  arena: "Arena",
  inArena: "@inArena",
  managed: "Incremental GC",
  manual: "heap.alloc/free",
};
export const WORKLOADS = {
  points: "A list of points",
  tree: "A binary tree",
  packets: "Mixed sizes",
};

export type Contender = keyof typeof CONTENDERS;
export type ByContender<T> = Readonly<Record<Contender, T>>;

export const ALL_CONTENDERS = Object.keys(CONTENDERS) as readonly Contender[];

export function byContender<T>(valueOf: (contender: Contender) => T): ByContender<T> {
  const entries = ALL_CONTENDERS.map((contender) => [contender, valueOf(contender)]);
  return Object.fromEntries(entries) as ByContender<T>;
}

export interface Course {
  readonly workload: keyof typeof WORKLOADS;
  /** One less than a power of two, which a full binary tree can have. */
  readonly objectsPerFrame: number;
  readonly frames: number;
  readonly hasLongLivedHeap: boolean;
}

export type Move = "run" | "pause" | "step";
export type Order = { readonly load: Course } | { readonly move: Move };

/** The frames that have run since the last report. */
export interface Progress {
  readonly milliseconds: readonly ByContender<number>[];
  readonly memoryBytes: ByContender<number>;
}

export type Report = Progress | { readonly error: string };
