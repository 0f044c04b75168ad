// What keeps a checked program's blocks alive from outside its heap. It is what the search for
// leaks starts from, so that a snapshot and a report agree on what is lost.

import { groundOf } from "../check/runtime/leaks/ground.js";
import type { MemoryChecker } from "../check/runtime/memory-checker.js";
import type { SnapshotRoots } from "./model.js";

export function rootsOf(checker: MemoryChecker): SnapshotRoots {
  const roots = checker.roots();
  const { live, collectors, pointers, outside, isKept } = groundOf(
    checker.watched,
    checker.quirks,
    roots,
  );
  const words: number[] = [];
  for (const range of outside) pointers.wordsIn(range, (address) => words.push(address));

  const globals = checker.tenants.flatMap(({ code: { plan }, globals }) =>
    plan.rootGlobals.map((index, nth) => ({
      name: plan.outline.names.globals.get(index) ?? `global ${index}`,
      value: (globals[nth]!.value as number) >>> 0,
    })),
  );
  const wordAt = (address: number): number => checker.watched.word(address);
  const pinned = live.filter((block) => collectors.get(block)?.isPinned(wordAt, block.address));
  const kept = [
    ...live.filter((block) => block.standsFor !== undefined),
    ...live.filter((block) => !collectors.get(block) && isKept(block)),
    ...roots.anchors.flatMap((anchor) => pointers.blockAt(anchor) ?? []),
  ];
  return {
    words,
    globals: globals.filter(({ value }) => pointers.blockAt(value)),
    pinned: pinned.map(({ address }) => address),
    kept: kept.map(({ address }) => address),
  };
}
