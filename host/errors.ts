/** The numbers and names behind an error, for programs to read. */
export type ErrorDetails = Readonly<Record<string, number | bigint | string>>;

/** The base of every error that linmem throws. `code` is stable; the message may be reworded. */
export class LinmemError<Code extends string = string> extends Error {
  override name = "LinmemError";

  constructor(
    readonly code: Code,
    message: string,
    readonly details: ErrorDetails = {},
  ) {
    super(message);
  }
}

/** A definition that C would not accept, or a field that a type does not have. */
export class LayoutError extends LinmemError<"INVALID_LAYOUT" | "UNKNOWN_FIELD"> {
  override name = "LayoutError";
}

/** A JavaScript value that does not fit the type it is written to. */
export class ValueError extends LinmemError<"INVALID_VALUE" | "UNKNOWN_FIELD"> {
  override name = "ValueError";
}

/** An address or index outside the memory or slice. */
export class BoundsError extends LinmemError<"OUT_OF_BOUNDS" | "INDEX_OUT_OF_RANGE"> {
  override name = "BoundsError";
}

/** Bytes that cannot be taken as the requested type. */
export class CastError extends LinmemError<"SIZE_MISMATCH" | "MISALIGNED" | "INVALID_BITS"> {
  override name = "CastError";
}

/** Text that has no C string, or bytes that are not one. */
export class StringError extends LinmemError<
  "INTERIOR_NUL" | "LONE_SURROGATE" | "INVALID_UTF8" | "UNTERMINATED" | "TOO_LONG"
> {
  override name = "StringError";
}

/** A request that the allocator or arena refused. */
export class AllocationError extends LinmemError<
  "OUT_OF_MEMORY" | "ARENA_FULL" | "INVALID_REQUEST" | "NO_ALLOCATOR"
> {
  override name = "AllocationError";
}

/** Use of memory after its owner ended, or release of memory by someone who does not own it. */
export class OwnershipError extends LinmemError<
  "DANGLING" | "DOUBLE_FREE" | "NOT_OWNED" | "ALREADY_OWNED"
> {
  override name = "OwnershipError";
}

/** A module that cannot be read, or lacks what was asked of it. */
export class ModuleError extends LinmemError<
  | "NOT_WASM"
  | "MALFORMED"
  | "UNSUPPORTED"
  | "NO_MEMORY"
  | "NO_LAYOUTS"
  | "NO_PROBES"
  | "ABORTED"
  | "NO_COMPILER"
  | "COMPILER_FAILED"
> {
  override name = "ModuleError";
}

/** A module that was linked without what a call needs. */
export class LinkingError extends LinmemError<"NOT_EXPORTED" | "NO_TABLE"> {
  override name = "LinkingError";
}

/** A module that the checker cannot watch soundly, a wrong option, or a finding that halts the run. */
export class CheckError extends LinmemError<"UNCHECKABLE" | "INVALID_OPTION" | "HALTED"> {
  override name = "CheckError";
}

/** A snapshot file that cannot be opened, or a wrong argument to take one. */
export class SnapshotError extends LinmemError<
  "NOT_SNAPSHOT" | "TRUNCATED" | "CORRUPT" | "TOO_LARGE" | "NEWER_VERSION" | "INVALID_OPTION"
> {
  override name = "SnapshotError";
}

/** What a `try…` function returns in place of throwing. */
export type Attempt<T, E extends LinmemError> =
  { readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: E };

/** Runs `action`, returning an error of the expected class as a value. Others are thrown. */
export function attempt<T, E extends LinmemError>(
  expected: abstract new (...args: never[]) => E,
  action: () => T,
): Attempt<T, E> {
  try {
    return { ok: true, value: action() };
  } catch (error) {
    if (error instanceof expected) return { ok: false, error };
    throw error;
  }
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
