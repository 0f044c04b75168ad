// What runs in place of the allocator's functions.

import type { Plan } from "../analysis/plan.js";
import { ALLOCATING, FREEING, ROLES, type Role } from "../analysis/roles.js";
import type { GuardedHeap } from "./guarded-heap.js";
import { recordOutcome } from "./profiled-heap.js";
import { requestOf, type Original, type Source } from "./requests.js";
import type { SiteFinder } from "./sites.js";
import type { Watched } from "./watched.js";

interface Member {
  readonly role: Role;
  readonly original: Original;
  readonly source: Source;
}

export class Hooks {
  readonly #members: readonly Member[];
  readonly #watched: Watched;
  readonly #sites: SiteFinder;
  readonly #guarded: GuardedHeap | undefined;

  /** Without a `guarded` heap, the hooks only keep a profile. */
  constructor(
    plan: Plan,
    originals: readonly Original[],
    watched: Watched,
    sites: SiteFinder,
    guarded: GuardedHeap | undefined,
  ) {
    this.#members = plan.members.map(({ role }, member) => {
      return { role, original: originals[member]!, source: sourceFor(plan, originals, member) };
    });
    this.#watched = watched;
    this.#sites = sites;
    this.#guarded = guarded;
  }

  call(
    member: number,
    a: number,
    b: number,
    c: number,
    d: number,
    context: number,
    entry: number,
  ): number {
    const watched = this.#watched;
    const { role, original, source } = this.#members[member]!;
    // As when realloc calls malloc.
    if (watched.inAllocator) return original(a, b, c, d);

    const request = requestOf(role, a >>> 0, b >>> 0, c >>> 0, d >>> 0);
    const site = this.#sites.find(context, entry);
    watched.inAllocator = true;
    try {
      if (!this.#guarded) {
        const result = original(a, b, c, d);
        recordOutcome(watched, request, result, source, site);
        return result;
      }
      const result = this.#guarded.serve(request, source, site);
      return request.kind === "reset" ? original() : result;
    } finally {
      watched.inAllocator = false;
    }
  }
}

function sourceFor(
  { members, hasTracker }: Plan,
  originals: readonly Original[],
  member: number,
): Source {
  const { role } = members[member]!;
  const { family } = ROLES[role];
  const find = (roles: readonly Role[]): Original | undefined => {
    if (roles.includes(role)) return originals[member];
    return originals[
      members.findIndex((each) => roles.includes(each.role) && ROLES[each.role].family === family)
    ];
  };
  const trailer = hasTracker && family === "assemblyscript" ? 4 : 0;
  return { name: role, family, allocate: find(ALLOCATING)!, free: find(FREEING), trailer };
}
