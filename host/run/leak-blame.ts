// Which tests a leak came from. A leak is known only at the end, and only by its site, so each
// site remembers the tests that ended with more of its blocks live than they began with.

import type { Checker, CodeFrame } from "../check/model.js";
import { stackKey } from "./merge.js";

/** One memory at the last look. */
interface Look {
  readonly totals: string;
  /** The live blocks of each site that has any. */
  readonly blocks: ReadonlyMap<string, number>;
}

export class LeakBlame {
  readonly #looks = new WeakMap<Checker, Look>();
  readonly #tests = new Map<string, Set<string>>();

  /** `tests` are those that have been running since the last call. */
  update(checkers: readonly Checker[], tests: readonly string[]): void {
    for (const checker of checkers) {
      const last = this.#looks.get(checker);
      const { sites, allocCount, freeCount, reallocCount } = checker.profile();
      const totals = `${allocCount} ${freeCount} ${reallocCount}`;
      if (totals === last?.totals) continue;
      const blocks = new Map<string, number>();
      for (const { stack, liveCount } of sites.filter((site) => site.liveCount > 0)) {
        const key = stackKey(stack);
        blocks.set(key, (blocks.get(key) ?? 0) + liveCount);
      }
      for (const [key, live] of blocks)
        if (live > (last?.blocks.get(key) ?? 0))
          this.#tests.set(key, new Set([...(this.#tests.get(key) ?? []), ...tests]));
      this.#looks.set(checker, { totals, blocks });
    }
  }

  testsOf(stack: readonly CodeFrame[]): string[] {
    return [...(this.#tests.get(stackKey(stack)) ?? [])];
  }
}
