// An allocator whose chunks the checker does not know, hooked by the names of its functions. Their
// requests are padded and their frees put off, so nothing else may see a block, and a function that
// the user names must look like an allocator.

import type { Body } from "../decode/body.js";
import { CONSTANT, Flow, globalBase } from "../decode/flow.js";
import { Op } from "../decode/opcodes.js";
import type { Program } from "../decode/program.js";
import { targetAt } from "../decode/targets.js";
import { ALLOCATING, FREEING, ROLES } from "../roles.js";
import type { Quirks } from "../toolchains/quirks.js";
import type { Allocator, Member } from "./allocator.js";
import { cannotName, withRole, type Roles } from "./names.js";

/** These use the allocator's state, but are handed no block in ordinary programs. */
const HARMLESS =
  /^\w*(?:mall(?:oc_\w+|info|opt)|realloc_(?:in_place|try|zeroed|uninitialized)|bulk_free|independent_\w+)$|^~?start(?::|$)/;
const NARROW =
  "narrower red zones: the allocator's chunks are not known, so an access before a block may be missed";

/** Returns why not, if it cannot be hooked. */
export function unknownAllocator(
  program: Program,
  quirks: Quirks,
  given: Roles,
  isGiven: boolean,
): Allocator | string {
  const roles = new Map(given);
  const missesSizes = keepOneLayer(program, roles);
  if (withRole(roles, ALLOCATING).length === 0) return "the function that allocates is not known";
  // With names, a free that is not there was never called. Without them, it may be anywhere.
  if (withRole(roles, FREEING).length === 0 && (isGiven || program.names.size === 0))
    return "the function that frees is not known; name it with the allocator option";
  if (isGiven) checkPlausible(program, quirks, roles);

  const bypass = findBypass(program, quirks, roles);
  if (bypass !== undefined)
    return `${program.label(bypass)} reaches into the allocator past its hooks; the optimiser may have inlined part of it, so use a debug build`;
  const reason = "a part of the allocator was inlined, so a dealloc of the wrong size is missed";
  return {
    name: "",
    members: [...roles].map(([index, role]): Member => ({ index, role, kind: "served" })),
    isGiven,
    gaps: missesSizes ? [{ kinds: ["invalid-free"], reason }] : [],
    notes: [NARROW],
  };
}

/**
 * A malloc that is written on another family is that family's client. And link-time optimisation
 * may leave only a part of the sized family, so that the malloc under it has to do. Returns whether
 * the sizes were lost so.
 */
function keepOneLayer({ graph }: Program, roles: Roles): boolean {
  const inFamily = (isWanted: (family: string) => boolean): Roles =>
    new Map([...roles].filter(([, role]) => isWanted(ROLES[role].family)));
  const [c, sized] = [inFamily((each) => each === "c"), inFamily((each) => each === "sized")];
  const clients = graph.above(inFamily((each) => each !== "c").keys());
  if ([...c.keys()].some((index) => clients.has(index)))
    for (const index of c.keys()) roles.delete(index);

  const isOnMalloc = [...graph.below(sized.keys())].some((index) => roles.get(index) === "malloc");
  const has = (wanted: typeof FREEING): boolean => withRole(sized, wanted).length > 0;
  if (has(ALLOCATING) && (has(FREEING) || !isOnMalloc)) return false;
  for (const index of sized.keys()) roles.delete(index);
  return sized.size > 0;
}

/** An allocator remembers what it gave, and rounds sizes or grows the memory. */
function checkPlausible(program: Program, quirks: Quirks, roles: Roles): void {
  const { survey, graph } = program;
  const rounds = (body: Body): boolean =>
    [-4, -8, -16, -32].some((mask) =>
      body.find(Op.i32Const, mask).some((at) => body.is(at + 1, Op.i32And)),
    );
  for (const index of withRole(roles, ALLOCATING)) {
    const reached = [...graph.below([index])];
    const remembers = reached.some((each) => {
      const { stores, globalsSet, frameGlobals } = survey[each]!;
      return stores || globalsSet.size > frameGlobals.size;
    });
    const handlesMemory = reached.some(
      (each) =>
        survey[each]!.grows ||
        quirks.growers.includes(each) ||
        (program.isDefined(each) && rounds(program.body(each))),
    );
    if (!remembers || !handlesMemory)
      throw cannotName(`${program.label(index)} does not look like a function that allocates`);
  }
}

/** A function that changes the allocator's state, and can be reached without passing a hook. */
function findBypass(program: Program, quirks: Quirks, roles: Roles): number | undefined {
  const { graph } = program;
  const places = new Map<number, Places>();
  const placesOf = (index: number): Places =>
    places.get(index) ?? places.set(index, placesIn(program, quirks, index)).get(index)!;
  const [allocating, freeing] = [ALLOCATING, FREEING].map((each) =>
    graph.below(withRole(roles, each)),
  ) as [Set<number>, Set<number>];
  const touched = (functions: Set<number>, except: Set<number>): number[] =>
    [...functions].flatMap((index) => (except.has(index) ? [] : [...placesOf(index).keys()]));

  // The state is what both halves touch in code that they do not share, and allocating changes.
  const inFree = new Set(touched(freeing, allocating));
  const state = touched(allocating, freeing).filter(
    (place) => inFree.has(place) && [...allocating].some((index) => placesOf(index).get(place)),
  );
  if (state.length === 0) return undefined;
  const isCovered = (index: number): boolean =>
    roles.has(index) ||
    quirks.unchecked.includes(index) ||
    HARMLESS.test(program.nameOf(index) ?? "");
  const changers = graph.where((index) => {
    const changed = isCovered(index) ? undefined : placesIn(program, quirks, index);
    return state.some((place) => changed?.get(place));
  });
  const reaching = [...graph.above(changers, isCovered)];
  const behindHooks = graph.below(roles.keys());
  if (!reaching.some((index) => graph.entries.has(index))) return undefined;
  return reaching.find((index) => graph.entries.has(index) || !behindHooks.has(index));
}

/** The fixed addresses and mutable globals that a function uses, and whether it writes each. */
type Places = Map<number, boolean>;

function placesIn(program: Program, quirks: Quirks, index: number): Places {
  const places: Places = new Map();
  if (!program.isDefined(index)) return places;
  const { outline, survey } = program;
  const { globalsRead, globalsSet, frameGlobals } = survey[index]!;
  const note = (base: number, offset: number, writes: boolean): void => {
    const key = base * 2 ** 33 + offset;
    places.set(key, writes || !!places.get(key));
  };
  for (const global of [...globalsRead, ...globalsSet]) {
    const isStack = frameGlobals.has(global) || quirks.stackPointers.includes(global);
    if (outline.globalAt(global).mutable && !isStack)
      note(globalBase(global), -1, globalsSet.has(global));
  }
  const body = program.body(index);
  const [flow, accessors] = [new Flow(outline, body), new Map(quirks.accessors)];
  for (let at = 0; at < body.length; flow.step(at++)) {
    const target = targetAt(body, at, flow, accessors);
    if (!target || target.base > CONSTANT) continue;
    if (target.base === CONSTANT || !outline.globalAt(globalBase(target.base)).mutable)
      note(target.base, target.offset >>> 0, target.access.writes);
  }
  return places;
}
