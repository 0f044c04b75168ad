// Red zones move every block, so the allocator must never see a block except through a hook. This
// looks for other ways in: functions that change the allocator's state, and those that call them.
// It knows realloc and memalign by their shape, since they are often neither named nor exported.

import { globalBase } from "../decode/flow.js";
import type { Program } from "./program.js";
import { ALLOCATING, FREEING, fits, roleNamed, type Role } from "./roles.js";
import { SMALL_FUNCTION, placeKey } from "./survey.js";

const INNER_NAMES =
  /dlmalloc|wee_alloc|^_?mi_|^~lib\/rt\/tlsf\/(?:allocate|reallocate|free|insert|remove)Block$/;
/** These use the allocator's state, but are handed no block in ordinary programs. */
const HARMLESS_NAMES =
  /^\w*(?:mall(?:oc_\w+|info|opt)|realloc_(?:in_place|try|zeroed|uninitialized)|bulk_free|independent_\w+)$|linmem\/assembly\/alloc\/tlsf\//;
/** AssemblyScript gives the allocator's globals their first values in these. */
const START_NAMES = /^(?:~start$|start:)/;
/** In instructions. Anyone may call sbrk, which is shorter than this. */
const LONGER_THAN_SBRK = 150;

/** Adds the members that it recognises. Returns a function that still bypasses them, if any does. */
export function completeMembers(program: Program, members: Map<number, Role>): number | undefined {
  const { graph, outline } = program;
  const inner = innerFunctions(program, members);
  const isCovered = (index: number): boolean =>
    members.has(index) || HARMLESS_NAMES.test(outline.nameOf(index) ?? "");

  for (;;) {
    const behindHooks = graph.below(members.keys());
    const reaching = [
      ...graph.above(
        inner.filter((index) => !isCovered(index)),
        isCovered,
      ),
    ];
    const outside = reaching.filter((index) => graph.entries.has(index) || !behindHooks.has(index));
    // Only a function that is next to the allocator can be a part of it.
    const isNear = (index: number): boolean =>
      inner.includes(index) || inner.some((each) => program.survey[index]!.calls.has(each));
    const found = outside.filter(isNear).find((index) => roleOf(program, members, index));
    if (found !== undefined) members.set(found, roleOf(program, members, found)!);
    else if (outside.some((index) => graph.entries.has(index))) return outside[0];
    else break;
  }
  if ([...members.values()].includes("malloc"))
    for (const index of graph.where((each) => isUsableSize(program, each)))
      members.set(index, "malloc_usable_size");
  return undefined;
}

function innerFunctions(program: Program, members: ReadonlyMap<number, Role>): number[] {
  const { graph, outline, survey, stackPointer } = program;
  const below = (roles: readonly Role[]): Set<number> =>
    graph.below([...members].flatMap(([index, role]) => (roles.includes(role) ? index : [])));
  const [allocating, freeing] = [below(ALLOCATING), below(FREEING)];
  const places = (functions: Set<number>, except: Set<number>): Set<number> =>
    new Set([...functions].flatMap((each) => (except.has(each) ? [] : [...survey[each]!.touches])));

  // The state is what both halves touch in code that they do not share, and allocating changes.
  const inFree = places(freeing, allocating);
  const state = [...places(allocating, freeing)].filter(
    (place) =>
      inFree.has(place) &&
      (stackPointer === undefined || place !== placeKey(globalBase(stackPointer))) &&
      [...allocating].some((index) => survey[index]!.writes.has(place)),
  );
  const growing = graph.above(program.growers, (index) => members.has(index));
  return graph.where((index) => {
    const { writes, length, grows } = survey[index]!;
    const name = outline.names.functions.get(index) ?? "";
    if (START_NAMES.test(name) && !grows) return false;
    return (
      state.some((place) => writes.has(place)) ||
      INNER_NAMES.test(name) ||
      (allocating.has(index) && growing.has(index) && length > LONGER_THAN_SBRK)
    );
  });
}

function roleOf(
  program: Program,
  members: ReadonlyMap<number, Role>,
  index: number,
): Role | undefined {
  const { outline, survey } = program;
  const signature = outline.signatureOf(index);
  if (outline.names.functions.has(index)) return roleNamed(outline.nameOf(index), signature);

  const facts = survey[index]!;
  const callees = [...facts.calls];
  // Each of them takes a block from malloc, and then reads its header.
  if (!callees.some((callee) => members.get(callee) === "malloc")) return undefined;
  if (facts.headerReads.length === 0 || facts.indirectTypes.size > 0) return undefined;
  if (fits("posix_memalign", signature)) return "posix_memalign";
  if (!fits("realloc", signature)) return undefined;
  const isMemcpy = (callee: number): boolean =>
    outline.signatureOf(callee).params.length === 3 && !members.has(callee);
  return facts.copies || callees.some(isMemcpy) ? "realloc" : "aligned_alloc";
}

function isUsableSize({ outline, survey }: Program, index: number): boolean {
  const { length, sizeReads, calls, stores } = survey[index]!;
  return (
    sizeReads.length === 1 &&
    length <= SMALL_FUNCTION &&
    !stores &&
    calls.size === 0 &&
    !outline.names.functions.has(index) &&
    fits("malloc_usable_size", outline.signatureOf(index))
  );
}
