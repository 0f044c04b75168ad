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
  /** The loads with which an inlined `malloc_usable_size` reads a header, by offset. */
  readonly sizeReads: ReadonlySet<number>;
  /** Functions that find the end of a string a word or a vector at a time, and so read past it. */
  readonly wordSearches: ReadonlySet<number>;
  readonly vectorSearches: ReadonlySet<number>;
  /** The searches whose vectors may do so even if they are not aligned: those that have a loop. */
  readonly unalignedSearches: ReadonlySet<number>;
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
  const sizeReads = new Set(survey.flatMap((facts) => facts.sizeReads));
  const headerReads = unnamedClients.flatMap((index) => survey[index]!.headerReads);
  const searches = program.functionsNamed(SEARCH_NAMES);
  const vectorSearches = graph.where((index) => survey[index]!.searchesVectors);
  const looping = vectorSearches.filter((index) => survey[index]!.loops);
  return {
    unchecked: new Set([
      ...members.keys(),
      ...accessors.keys(),
      ...program.functionsNamed(RUNTIME_NAMES),
    ]),
    uncheckedLoads: new Set(headerReads.filter((offset) => !sizeReads.has(offset))),
    sizeReads,
    wordSearches: new Set([...searches, ...graph.where((index) => survey[index]!.searchesWords)]),
    vectorSearches: new Set([...searches, ...vectorSearches]),
    unalignedSearches: new Set([...searches, ...looping]),
    accessors,
  };
}
