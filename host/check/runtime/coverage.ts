import type { Plan } from "../analysis/plan.js";
import { FINDING_KINDS, type Coverage, type FindingKind, type Gap } from "../model.js";
import { ALLOCATING, FREEING } from "../roles.js";
import { stackGapsOf, stackLevelOf } from "./stack/coverage.js";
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
  /** Why the heap was given up, if it was. */
  readonly abandoned: string | undefined;
  readonly hasQuarantine: boolean;
  readonly hasNullPage: boolean;
  readonly knowsStackEnd: boolean;
  /** What the run has shown. */
  readonly notes: Iterable<string>;
}

export function coverageOf({ name, plan }: Code, abilities: Abilities): Coverage {
  const unchecked = plan.checksAccesses
    ? gapsOf(plan, abilities)
    : [{ kinds: FINDING_KINDS, reason: "only a heap profile was asked for" }];
  const { allocator } = plan;
  const notes =
    allocator && plan.checksAccesses
      ? [...(allocator.notes ?? []), ...plan.arenas.notes, ...abilities.notes]
      : [];
  // A module in which C++'s operators or C's frames do not show is taken for one that has none.
  const kinds = FINDING_KINDS.filter(
    (kind) =>
      (kind !== "mismatched-free" || plan.operators) &&
      (kind !== "stack-buffer-overflow" || plan.frames),
  );
  return {
    module: name,
    allocator: labelsOf(plan),
    checked: kinds.filter((kind) => !unchecked.some((gap) => gap.kinds.includes(kind))),
    unchecked,
    ...stackLevelOf(plan),
    ...(notes.length > 0 && { notes }),
  };
}

function gapsOf(plan: Plan, abilities: Abilities): Gap[] {
  const { search, allocator, operators } = plan;
  const gaps: Gap[] = [];
  if (search.outcome !== "found" && !abilities.hasHeap)
    gaps.push({ kinds: HEAP_KINDS, reason: search.reason });
  else if (abilities.abandoned) gaps.push({ kinds: HEAP_KINDS, reason: abilities.abandoned });
  else if (!abilities.hasQuarantine)
    gaps.push({ kinds: ["use-after-free"], reason: "the quarantine holds no freed block back" });
  gaps.push(...(allocator?.gaps ?? []));
  const blurred =
    allocator && !abilities.abandoned ? operators?.blurred : "the heap is not checked";
  if (operators && blurred) gaps.push({ kinds: ["mismatched-free"], reason: blurred });
  if (!abilities.hasNullPage)
    gaps.push({ kinds: ["null-access"], reason: "the module may keep data at address 0" });
  gaps.push(...stackGapsOf(plan, abilities.knowsStackEnd));
  return gaps;
}

/** The functions that have a role, those that allocate and free first. */
function labelsOf({ search, program }: Plan): string[] {
  if (search.outcome !== "found") return [];
  const { allocator, roles } = search;
  const labels = allocator.members.map(({ index, role, kind }) => {
    const own = program.label(index);
    const isBasic = ALLOCATING.includes(role) || FREEING.includes(role);
    if (kind === "inlined" || kind === "mixed") return `${role} inlined in ${own}`;
    if (kind === "guessed" && !isBasic && role !== "realloc") return undefined;
    const outer = [...roles].find(
      ([other, each]) => each === role && program.survey[other]!.forwardsTo === index,
    );
    const shown = kind === "core" && outer ? program.label(outer[0]) : own;
    return shown.includes(role) ? shown : `${shown} as ${role}`;
  });
  return [...new Set(labels.filter((label) => label !== undefined))];
}
