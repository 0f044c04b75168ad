// Which functions have a role by their names, or by the user's word.

import { CheckError } from "../../errors.js";
import { count, show } from "../../phrases.js";
import { ExportKind } from "../decode/outline.js";
import type { Program } from "../decode/program.js";
import type { AllocatorRole, CheckOptions } from "../model.js";
import { ROLES, type Role } from "../roles.js";
import type { Quirks } from "../toolchains/quirks.js";

export type Roles = Map<number, Role>;

export function namedRoles(program: Program, { roleNames }: Quirks): Roles {
  const roles: Roles = new Map();
  for (const [role, pattern] of roleNames)
    for (const index of program.functionsKnownAs(pattern))
      if (fits(program, index, role)) roles.set(index, role);
  return unwrap(program, roles);
}

export function givenRoles(program: Program, given: CheckOptions["allocator"] = {}): Roles {
  const roles: Roles = new Map();
  for (const [role, which] of Object.entries(given) as [AllocatorRole, string | number][]) {
    const index =
      program.outline.exported(String(which), ExportKind.function) ??
      [...program.names].find(([, each]) => each === which)?.[0] ??
      (/^\d+$/.test(String(which)) ? Number(which) : -1);
    if (!program.isDefined(index))
      throw cannotName(`the module defines no function ${show(which)}`);
    if (!fits(program, index, role)) {
      const { params, results } = ROLES[role];
      const shape = `takes ${count(params, "i32")} and returns ${results ? "one" : "nothing"}`;
      throw cannotName(`${show(which)} cannot be ${role}, which ${shape}`);
    }
    roles.set(index, role);
  }
  return unwrap(program, roles);
}

export function withRole(roles: Roles, wanted: readonly Role[]): number[] {
  return [...roles].flatMap(([index, role]) => (wanted.includes(role) ? index : []));
}

export function cannotName(problem: string): CheckError {
  return new CheckError("INVALID_OPTION", `cannot name the allocator: ${problem}`);
}

function fits({ outline }: Program, index: number, role: Role): boolean {
  return outline.hasShape(index, ROLES[role].params, ROLES[role].results);
}

/** Adds the functions that these pass their work to, since others may call them directly. */
function unwrap(program: Program, roles: Roles): Roles {
  const seen = new Map(roles);
  for (const [index, role] of seen) {
    const { forwardsTo: inner, calls } = program.survey[index]!;
    if (inner === undefined || !program.isDefined(inner) || !fits(program, inner, role)) continue;
    // The checker calls members for its own ends, and that must not run a program's destructors.
    if (calls.size > 1) roles.delete(index);
    if (seen.has(inner)) continue;
    seen.set(inner, role);
    roles.set(inner, role);
  }
  return roles;
}
