// The `linmem/vitest` entry. Importing it adds the matchers to Vitest's `expect`.

import { expect } from "vitest";
import type { Heap } from "../heap/heap.js";
import type { Layout } from "../layout/model.js";
import { toAllocateAtMost, toHaveLayout, toLeakNothing, type ExpectedLayout } from "./matchers.js";

export type { ExpectedLayout };

/** A matcher that ran an async function must be awaited. */
type Settled<T> = T extends () => Promise<unknown> ? Promise<void> : void;

declare module "vitest" {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as Vitest declares it
  interface Matchers<T = any> {
    /** A function leaves no new block in `heap`; or, given a heap itself, it owns none. */
    toLeakNothing(heap?: Heap): Settled<T>;
    /** A function allocates at most `bytes` in `heap`, counting what it frees again. */
    toAllocateAtMost(bytes: number, heap: Heap): Settled<T>;
    /** A type has this size, alignment and offsets, or agrees with another layout throughout. */
    toHaveLayout(expected: Layout | ExpectedLayout): void;
  }
}

expect.extend({ toLeakNothing, toAllocateAtMost, toHaveLayout } as Parameters<
  typeof expect.extend
>[0]);
