// Finds a module's allocator: by its shape if it is one of those here, and otherwise by its names.

import { CheckError } from "../../errors.js";
import type { Program } from "../decode/program.js";
import type { CheckOptions } from "../model.js";
import { ALLOCATING, FREEING } from "../roles.js";
import type { Quirks } from "../toolchains/quirks.js";
import type { Allocator, Recogniser } from "./allocator.js";
import { dlmalloc } from "./dlmalloc.js";
import { emmalloc } from "./emmalloc.js";
import { givenRoles, namedRoles, withRole, type Roles } from "./names.js";
import { withOuterMembers } from "./outer.js";
import { stub } from "./stub.js";
import { tlsf } from "./tlsf.js";
import { unknownAllocator } from "./unknown.js";

const RECOGNISERS: readonly Recogniser[] = [dlmalloc, emmalloc, tlsf, stub];

export type AllocatorSearch =
  | {
      readonly outcome: "found";
      readonly allocator: Allocator;
      /** Every function of its interface whose role is known, hooked or not. */
      readonly roles: Roles;
    }
  /** The module is known to have no heap. */
  | { readonly outcome: "absent"; readonly reason: string }
  | { readonly outcome: "unknown"; readonly reason: string };

export function findAllocator(
  program: Program,
  quirks: Quirks,
  option: CheckOptions["allocator"],
): AllocatorSearch {
  const [given, named] = [givenRoles(program, option), namedRoles(program, quirks)];
  const known = recognise(program, quirks);
  const clients = program.graph.above(known?.members.map(({ index }) => index) ?? []);
  const wrapsKnown = (roles: Roles, wanted: typeof FREEING): boolean =>
    withRole(roles, wanted).some((index) => clients.has(index));

  // What the user names may be a part of the allocator that shows anyway, or another one.
  const isAnother =
    withRole(given, ALLOCATING).length > 0 &&
    ![...given.keys()].some((index) => named.has(index)) &&
    !(known && (wrapsKnown(given, FREEING) || withRole(given, FREEING).length === 0));
  if (isAnother) return served(unknownAllocator(program, quirks, given, true), given);

  if (known && (withRole(named, ALLOCATING).length === 0 || wrapsKnown(named, ALLOCATING))) {
    return {
      outcome: "found",
      allocator: withOuterMembers(program, quirks, known, named),
      roles: named,
    };
  }
  const roles = new Map([...named, ...given]);
  if (withRole(roles, ALLOCATING).length > 0)
    return served(unknownAllocator(program, quirks, roles, false), roles);
  if (given.size === 0) return explainAbsence(program, quirks);
  throw new CheckError("INVALID_OPTION", "the allocator needs a malloc or a __rust_alloc");
}

function recognise(program: Program, quirks: Quirks): Allocator | undefined {
  for (const recogniser of RECOGNISERS) {
    const allocator = recogniser(program, quirks);
    if (allocator) return allocator;
  }
  return undefined;
}

function served(allocator: Allocator | string, roles: Roles): AllocatorSearch {
  if (typeof allocator === "string") return { outcome: "unknown", reason: allocator };
  return { outcome: "found", allocator, roles };
}

function explainAbsence(program: Program, { growers }: Quirks): AllocatorSearch {
  const { outline, survey, names } = program;
  const all = [...names.values(), ...outline.imports.map(({ name }) => name)];
  const mayAllocate =
    growers.length > 0 ||
    survey.some(({ grows }) => grows) ||
    all.some((name) => /alloc/i.test(name) && !/stack/i.test(name));
  if (outline.names.functions.size > 0 && !mayAllocate)
    return { outcome: "absent", reason: "the module has no allocator, and so no heap" };
  const advice = "name it with the allocator option, or build the module with its names";
  return { outcome: "unknown", reason: `no allocator was recognised; ${advice}` };
}
