// What the checker is told, and what it tells. All of a report is plain data.

import type { Block, Frame, HeapStats } from "../heap/block.js";
import type { WasmInstance, WasmMemory } from "../webassembly.js";

export const FINDING_KINDS = [
  "use-after-free",
  "heap-overflow",
  "double-free",
  "invalid-free",
  "null-access",
  "leak",
  "stack-overflow",
  "stack-leak",
  "stack-buffer-overflow",
  "mismatched-free",
] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

/** A call in WebAssembly or JavaScript. The first kind has a `module` and an `offset`. */
export interface CodeFrame extends Frame {
  readonly module?: string;
  /** Where the instruction is in the original file. */
  readonly offset?: number;
}

export interface CheckedBlock extends Block {
  readonly site: readonly CodeFrame[];
  /** Where it was freed, if it was. */
  readonly freedAt?: readonly CodeFrame[];
  /** What freed it, if that was not a call of `free`. */
  readonly freedBy?: FreedBy;
}

export const FREED_BY = [
  "collector",
  "heap-reset",
  "arena-reset",
  "arena-rewind",
  "arena-dispose",
  "in-arena-return",
] as const;
export type FreedBy = (typeof FREED_BY)[number];

/** What a `stack-buffer-overflow` ran out of. */
export interface Variable {
  /** A `frame` stands for all of a function's variables, where the build does not tell them apart. */
  readonly kind: "local" | "static" | "alloca" | "frame";
  readonly name?: string;
  /** The function whose frame it is in. */
  readonly function?: string;
  readonly address: number;
  readonly size: number;
}

export interface Finding {
  readonly kind: FindingKind;
  /** One line, such as `write of 4 bytes at 0x1f48, 0 bytes after a block of 8 bytes at 0x1f40`. */
  readonly message: string;
  readonly address: number;
  /** The bytes accessed, freed or leaked. */
  readonly size: number;
  readonly access?: "read" | "write";
  /** Where it happened, innermost call first. For a leak, where the blocks were allocated. */
  readonly stack: readonly CodeFrame[];
  /** The instruction that made the access, as text. */
  readonly instruction?: string;
  /** The block that was meant. For a leak, the first of them. */
  readonly block?: CheckedBlock;
  readonly variable?: Variable;
  /** The type and field that were accessed, such as `Node.key`. */
  readonly field?: string;
  /** How often it happened. For a leak, the number of blocks. */
  readonly count: number;
  /** For a leak, the bytes of other blocks that only these blocks point to. */
  readonly indirectBytes?: number;
}

/** Kinds of finding that could not be looked for, and why. */
export interface Gap {
  readonly kinds: readonly FindingKind[];
  readonly reason: string;
}

/** What is checked in one module. */
export interface Coverage {
  readonly module: string;
  /** The functions that were hooked, such as `["malloc", "free", "function 2240 as realloc"]`. */
  readonly allocator: readonly string[];
  readonly checked: readonly FindingKind[];
  readonly unchecked: readonly Gap[];
  /**
   * What a `stack-buffer-overflow` must leave to be found. `variable` holds in the functions that are
   * unoptimised C or C++ with debug information, and `frame` in all others.
   */
  readonly stackLevel?: "variable" | "frame";
  /** Where a kind that is checked is checked less closely, as with narrower red zones. */
  readonly notes?: readonly string[];
}

/** What is still allocated, whether or not anything points to it. */
export interface LiveHeap {
  readonly bytes: number;
  readonly blocks: number;
  /** The sites that hold the most, largest first. At most ten. */
  readonly sites: readonly {
    readonly stack: readonly CodeFrame[];
    readonly bytes: number;
    readonly blocks: number;
  }[];
}

export interface CheckReport {
  readonly findings: readonly Finding[];
  /** How many findings a suppression hid. */
  readonly suppressed: number;
  /** Each module that uses the memory. */
  readonly modules: readonly Coverage[];
  /** Every gap: the modules' own, and those that come from how the run ended. */
  readonly unchecked: readonly Gap[];
  /** False if there may be a heap whose accesses were not checked. */
  readonly heapChecked: boolean;
  /** Leaks that are not certain: only a pointer into the middle, or a doubtful one, holds them. */
  readonly possiblyLost?: readonly Finding[];
  /** Absent if no allocator was found. */
  readonly live?: LiveHeap;
}

export interface ReportOptions {
  /**
   * Why the program stopped short, such as `"the program trapped"`. Its calls did not return, so
   * what they held is not taken for a leak. An exit call is noticed without this.
   */
  readonly interrupted?: string;
  /** False leaves out the search for leaks, of the heap and of the stack. */
  readonly leaks?: boolean;
}

export interface SiteProfile {
  readonly stack: readonly CodeFrame[];
  readonly liveBytes: number;
  readonly liveCount: number;
  /** The most that this site had live at one time. */
  readonly peakBytes: number;
  readonly totalBytes: number;
  readonly allocCount: number;
}

export interface HeapProfile extends Omit<HeapStats, "source"> {
  /** The largest peak first. */
  readonly sites: readonly SiteProfile[];
}

/** The allocator's functions go by these names, and take the arguments that they take in C or Rust. */
export const ALLOCATOR_ROLES = [
  "malloc",
  "free",
  "calloc",
  "realloc",
  "aligned_alloc",
  "posix_memalign",
  "malloc_usable_size",
  "__rust_alloc",
  "__rust_dealloc",
  "__rust_realloc",
  "__rust_alloc_zeroed",
] as const;
export type AllocatorRole = (typeof ALLOCATOR_ROLES)[number];

export interface CheckOptions {
  /** What to call the module in reports. */
  readonly name?: string;
  /** `"profile"` hooks only the allocator, and finds nothing. */
  readonly mode?: "check" | "profile";
  /** The allocator's functions, each by its export, its name or its index. */
  readonly allocator?: Readonly<Partial<Record<AllocatorRole, string | number>>>;
  /** Throws a `CheckError` through the program at the first finding. */
  readonly halt?: boolean;
  /** Lines of `kind:pattern`. Either may use `*`; the pattern is sought in functions and files. */
  readonly suppressions?: readonly string[];
  /** The most freed bytes that are held back from reuse. */
  readonly quarantineBytes?: number;
  /** Records the JavaScript callers of every allocation, however many there are. */
  readonly allCallers?: boolean;
  /** The module's source map, as JSON text. */
  readonly sourceMap?: string;
  /** Passed on to `WebAssembly.compile`, such as `{ builtins: ["js-string"] }`. */
  readonly compileOptions?: object;
  /** Called for each instance before any of its code runs, its start function too. */
  readonly onStart?: (checker: Checker) => void;
  /** Called at once for each new finding, but not for repeats or leaks. */
  readonly onFinding?: (finding: Finding) => void;
}

/** Watches one memory, and every checked module that uses it. */
export interface Checker {
  readonly memory: WasmMemory;
  readonly modules: readonly Coverage[];
  /** The findings so far, and the leaks as of now. Asking again counts nothing twice. */
  report(options?: ReportOptions): CheckReport;
  profile(): HeapProfile;
  /** The live blocks, and freed ones that are still held back, in order of address. */
  blocks(): CheckedBlock[];
  /** The stack of a trap or other error, with the original modules' names and lines. */
  stackOf(error: unknown): CodeFrame[];
}

export interface CheckedInstance {
  readonly instance: WasmInstance;
  readonly checker: Checker;
}
