// The functions between a program and the core of its allocator. None needs a hook, since every
// block still passes through the core. With one, a block has its exact size and its true name.

import type { Body } from "../decode/body.js";
import { parameterBase } from "../decode/flow.js";
import { Op } from "../decode/opcodes.js";
import type { Program } from "../decode/program.js";
import { ALLOCATING, FREEING, ROLES, type Role } from "../roles.js";
import type { Quirks } from "../toolchains/quirks.js";
import type { Allocator, Member } from "./allocator.js";
import { Candidate } from "./inlining.js";
import type { Roles } from "./names.js";

const NOTES = {
  nameless: "narrower red zones where a block is resized in place or aligned: there are no names",
  inlined:
    "narrower red zones: the allocator was inlined, so each is a word and the block's spare bytes; if the size was a constant, only the word",
  bumps: "narrower red zones: one word before a block, and its spare bytes may count as its own",
  sizes: "dealloc was inlined or has no name, so one with the wrong size is missed",
  inlinedFree: "free was inlined, so blocks are held back only until the quarantine is full",
};

/** In instructions: realloc with all that is inlined in it, and memalign. */
const LONGEST = 2000;
const LONGEST_ALIGNER = 400;
/** The core already says all that these would. */
const REDUNDANT: readonly Role[] = ["malloc", "free", "__alloc", "malloc_usable_size"];

/** Completes an allocator of which only the core has been found. */
export function withOuterMembers(
  program: Program,
  quirks: Quirks,
  core: Allocator,
  roles: Roles,
): Allocator {
  const outer = outerMembers(program, quirks, core, roles);
  const isNamed = (index: number): boolean =>
    outer.some((each) => each.index === index && each.kind === "named");
  const reaching = program.graph.above(
    core.members.map(({ index }) => index),
    isNamed,
  );
  return {
    ...core,
    members: [...core.members, ...outer],
    isSealed: ![...reaching].some((index) => program.graph.entries.has(index)),
    notes: [
      ...notesOn(core, outer.some(({ kind }) => kind === "named") || program.names.size > 0),
      ...(core.hasSizedLayer && !outer.some(({ role }) => role === "__rust_dealloc")
        ? [NOTES.sizes]
        : []),
    ],
  };
}

function notesOn({ members, bumps, gaps = [] }: Allocator, hasNames: boolean): string[] {
  const isInlined = (wanted: readonly Role[]): boolean =>
    members.some(({ role, kind }) => kind !== "core" && wanted.includes(role));
  const notes: string[] = [];
  if (bumps) notes.push(NOTES.bumps);
  else if (isInlined([...ALLOCATING, ...FREEING]) || gaps.length > 0) notes.push(NOTES.inlined);
  else if (!hasNames) notes.push(NOTES.nameless);
  if (isInlined(FREEING)) notes.push(NOTES.inlinedFree);
  return notes;
}

function outerMembers(
  program: Program,
  quirks: Quirks,
  { members, format }: Allocator,
  roles: Roles,
): Member[] {
  const { graph, survey } = program;
  const hosts = members.map(({ index }) => index);
  const above = graph.above(hosts);
  const isFree = (index: number): boolean =>
    members.every((member) => member.index !== index || member.kind === "inlined");
  const readsSize = (body: Body): boolean =>
    body.find(Op.i32Load).some((at) => format!.tagUse(body, at, false) === "size");
  // A wrapper may keep a table of its blocks. It calls another of its role, or leaves the tags alone.
  const isOwnCode = (index: number, role: Role): boolean => {
    const wraps = [...graph.below([index])].some(
      (each) => each !== index && roles.get(each) === role,
    );
    const leavesTags = role === "realloc" && !readsSize(program.body(index));
    return !quirks.replaceable.includes(index) && !wraps && !leavesTags;
  };
  // C's functions over another family's core are that allocator's clients.
  const isClient = (role: Role): boolean =>
    ROLES[role].family === "c" && ROLES[members[0]!.role].family !== "c";

  const named = [...roles]
    .filter(([index, role]) => above.has(index) && isFree(index) && !isClient(role))
    .filter(
      ([index, role]) => !REDUNDANT.includes(role) && !roles.has(survey[index]!.forwardsTo ?? -1),
    )
    .map(([index, role]): Member => ({
      index,
      role,
      kind: "named",
      isOwnCode: isOwnCode(index, role),
    }));

  const core = members.find(({ kind, role }) => kind === "core" && role === "malloc");
  if (!core) return named;
  const known = graph.below(named.map(({ index }) => index));
  const guessed = program
    .bodiesWhere(
      ({ calls, length }, index) => length < LONGEST && calls.has(core.index) && !known.has(index),
    )
    .filter(
      (body) =>
        isFree(body.index) && body.paramCount >= 2 && body.paramCount <= 3 && readsSize(body),
    )
    .flatMap((body): Member[] => {
      const role = guessRole(new Candidate(program, body, quirks), core.index);
      return role ? [{ index: body.index, role, kind: "guessed" }] : [];
    });
  return [...named, ...guessed];
}

/** A guess at the aligning roles costs nothing: the runtime holds each call to the arithmetic. */
function guessRole(candidate: Candidate, malloc: number): Role | undefined {
  const { program, body } = candidate;
  if (!program.outline.hasShape(body.index, body.paramCount, 1)) return undefined;
  // An aligning function is short, and nothing else that it calls allocates.
  const others = [...program.survey[body.index]!.calls].filter((index) => index !== malloc);
  const mayAlign = body.length < LONGEST_ALIGNER && !program.graph.below(others).has(malloc);
  if (body.paramCount === 3) return mayAlign ? "posix_memalign" : undefined;
  const resizesFirst = candidate.tagLoads().some(({ base }) => base === parameterBase(0));
  if (!resizesFirst) return mayAlign ? "aligned_alloc" : undefined;
  // Given null, realloc is malloc. A function that realloc was inlined into works its size out.
  const [call] = body.find(Op.call, malloc);
  const isRealloc =
    candidate.parameterAt(call!) === 1 && candidate.firstEffect(0, call!) === undefined;
  return isRealloc ? "realloc" : undefined;
}
