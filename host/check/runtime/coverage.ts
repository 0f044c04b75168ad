import { FINDING_KINDS, type Coverage, type FindingKind, type Gap } from "../model.js";
import type { Code } from "./tracer.js";

const HEAP_KINDS: readonly FindingKind[] = [
  "use-after-free",
  "heap-overflow",
  "double-free",
  "invalid-free",
  "leak",
];

/** What the memory's modules make possible between them. */
export interface Abilities {
  readonly hasHeap: boolean;
  readonly hasQuarantine: boolean;
  readonly hasNullPage: boolean;
  readonly knowsStackEnd: boolean;
}

export function coverageOf({ name, plan }: Code, abilities: Abilities): Coverage {
  const { outline, members, allocator, stack } = plan;
  const gaps: Gap[] = [];
  if (!plan.checksAccesses)
    gaps.push({ kinds: FINDING_KINDS, reason: "only a heap profile was asked for" });
  else {
    if (allocator.outcome !== "found" && !abilities.hasHeap)
      gaps.push({ kinds: HEAP_KINDS, reason: allocator.reason });
    else if (!abilities.hasQuarantine)
      gaps.push({ kinds: ["use-after-free"], reason: "the quarantine holds no freed block back" });
    if (allocator.outcome === "found" && allocator.missesSizes)
      gaps.push({
        kinds: ["invalid-free"],
        reason: "a part of Rust's allocator was inlined, so a dealloc of the wrong size is missed",
      });
    if (!abilities.hasNullPage)
      gaps.push({ kinds: ["null-access"], reason: "the module may keep data at address 0" });
    if (!stack)
      gaps.push({ kinds: ["stack-overflow", "stack-leak"], reason: "no stack pointer was found" });
    else if (!abilities.knowsStackEnd)
      gaps.push({ kinds: ["stack-overflow"], reason: "the end of the stack is not known" });
  }
  const labels = members.map(({ index, role }) => {
    const own = outline.nameOf(index);
    return own?.includes(role) ? own : `${own ?? `function ${index}`} as ${role}`;
  });
  return {
    module: name,
    allocator: labels,
    checked: FINDING_KINDS.filter((kind) => !gaps.some(({ kinds }) => kinds.includes(kind))),
    unchecked: gaps,
  };
}
