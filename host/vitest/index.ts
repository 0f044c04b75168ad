// The `linmem/vitest` entry. Importing it adds the matchers to Vitest's `expect`, and has that
// compare views by value.

import { expect } from "vitest";
import type { Heap } from "../heap/heap.js";
import type { Layout } from "../layout/model.js";
import { compareByValue } from "./by-value.js";
import { toAllocateAtMost, toHaveLayout, toLeakNothing, type ExpectedLayout } from "./matchers.js";

export type { ExpectedLayout };

/** What `expect(subject)` gives. Its type parameters differ between versions of Vitest. */
type AssertionOn<Subject> = ReturnType<typeof expect<Subject>>;

/** A matcher that ran an async function must be awaited. */
type Settled<Assertion> =
  Assertion extends AssertionOn<infer Subject>
    ? Subject extends () => Promise<unknown>
      ? Promise<void>
      : void
    : void;

interface MemoryMatchers {
  /** A function leaves no new block in `heap`; or, given a heap itself, it owns none. */
  toLeakNothing(heap?: Heap): Settled<this>;
  /** A function allocates at most `bytes` in `heap`, counting what it frees again. */
  toAllocateAtMost(bytes: number, heap: Heap): Settled<this>;
  /** A type has this size, alignment and offsets, or agrees with another layout throughout. */
  toHaveLayout(expected: Layout | ExpectedLayout): void;
}

/* eslint-disable @typescript-eslint/no-empty-object-type -- they merge with Vitest's own */
// With no type parameters, these merge with the declarations of any version.
declare module "vitest" {
  interface Matchers extends MemoryMatchers {}
  /** Before Vitest 3.2, this does not extend `Matchers`. */
  interface Assertion extends MemoryMatchers {}
}
/* eslint-enable @typescript-eslint/no-empty-object-type */

expect.extend({ toLeakNothing, toAllocateAtMost, toHaveLayout } as Parameters<
  typeof expect.extend
>[0]);
compareByValue();
