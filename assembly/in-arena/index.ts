import { describeEscapes, forgetEscapes } from "./escapes";
import { Figures } from "./figures";
// The transform needs these, and must use the copy that this file shares its state with.
import "./hooks";
import { Space } from "./space";

/**
 * How the module's `@inArena` functions have fared. A call inside another one is part of that one.
 *
 * @example
 * if (InArena.fallbacks > 0) console.log(InArena.explain());
 */
export class InArena {
  private constructor() {}

  static get calls(): u64 {
    return Figures.calls;
  }

  /** The calls that an object outlived. A managed result is one. */
  static get escapingCalls(): u64 {
    return Figures.escapingCalls;
  }

  /** The objects that outlived those calls, with all that they held. */
  static get escapedObjects(): u64 {
    return Figures.escapedObjects;
  }

  /** The size of those objects, without their headers. */
  static get escapedBytes(): u64 {
    return Figures.escapedBytes;
  }

  /** The calls that the collector took over, with all their objects. */
  static get fallbacks(): u64 {
    return Figures.fallbacks;
  }

  /** The bytes that a call may allocate before the collector takes over: 16 MiB at first. */
  static get limit(): usize {
    return Space.limit;
  }

  static set limit(bytes: usize) {
    Space.setLimit(bytes);
  }

  /** A line for each place where objects escaped or a call fell back, the most frequent first. */
  static explain(): string {
    if (isDefined(LINMEM_ARENA_DEBUG)) return describeEscapes();
    else return "only a build with --debug and an @inArena function records what escaped";
  }

  /** Starts the counts and the explanation again. */
  static reset(): void {
    Figures.calls = Figures.escapingCalls = Figures.fallbacks = 0;
    Figures.escapedObjects = Figures.escapedBytes = 0;
    forgetEscapes();
  }
}
