// Correct code that touches bytes outside its blocks, and so must be checked less or differently.

import type { Access } from "../decode/accesses.js";
import type { Program } from "./program.js";
import type { Role } from "./roles.js";

const RUNTIME_NAMES = /^~lib\/(?:rt\/|linmem\/assembly\/alloc\/(?:tlsf|hooks)\/)/;
const SEARCH_NAMES =
  /^_*(?:strn?len|strchrnul|stpn?cpy|mem(?:r?chr|ccpy)|strlcpy|strn?cmp|strc?spn)$/;

export interface Exemptions {
  /** Functions whose accesses are not checked: the allocator and collector read block headers. */
  readonly unchecked: ReadonlySet<number>;
  /** Single loads that are not checked, by offset: calloc's look at the header of its block. */
  readonly uncheckedLoads: ReadonlySet<number>;
  /** Functions that find the end of a string a word or a vector at a time, and so read past it. */
  readonly wordSearches: ReadonlySet<number>;
  readonly vectorSearches: ReadonlySet<number>;
  /** Emscripten's SAFE_HEAP makes each access a call. Such a call is checked as the access. */
  readonly accessors: ReadonlyMap<number, Access>;
}

export function findExemptions(program: Program, members: ReadonlyMap<number, Role>): Exemptions {
  const { graph, survey, outline } = program;
  const accessors = new Map<number, Access>();
  for (const index of program.importsNamed(/^segfault$/).flatMap((each) => graph.callersOf(each))) {
    const access = survey[index]!.lastAccess;
    const { params } = outline.signatureOf(index);
    if (access && params.length === 2 + access.operands.length)
      accessors.set(index, { ...access, operands: params.slice(1) });
  }

  const mallocs = [...members].flatMap(([index, role]) => (role === "malloc" ? index : []));
  const unnamedClients = mallocs
    .flatMap((index) => graph.callersOf(index))
    .filter((index) => !outline.names.functions.has(index));
  const searches = program.functionsNamed(SEARCH_NAMES);
  return {
    unchecked: new Set([
      ...members.keys(),
      ...accessors.keys(),
      ...program.functionsNamed(RUNTIME_NAMES),
    ]),
    uncheckedLoads: new Set(unnamedClients.flatMap((index) => survey[index]!.headerReads)),
    wordSearches: new Set([...searches, ...graph.where((index) => survey[index]!.searchesWords)]),
    vectorSearches: new Set([
      ...searches,
      ...graph.where((index) => survey[index]!.searchesVectors),
    ]),
    accessors,
  };
}
