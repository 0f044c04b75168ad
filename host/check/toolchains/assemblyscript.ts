// AssemblyScript's compiler and its collectors. A managed object is a block with this header:
//
//   ┌───────────────┬──────────┬───────┬──────┬────────
//   │ next | colour │ previous │ class │ size │ object
//   └───────────────┴──────────┴───────┴──────┴────────
//   ^ the block's address
//
// The links of the collector's lists point to the allocator's word before a block.

import type { Program } from "../decode/program.js";
import type { Role } from "../roles.js";
import { globalsNamed, type Collector, type Toolchain } from "./quirks.js";

const WORD = 4;
const COLOUR = 3;
const PINNED = 3;
export const HEADER_SIZE = 4 * WORD;
/** Static data starts at 1024 or lower, unless the module was given a `memoryBase`. */
const HIGHEST_USUAL_DATA = 1024 + 64;
const RUNTIME = /^~lib\/(?:rt\/|linmem\/assembly\/(?:alloc\/(?:tlsf|hooks|renew)|in-arena)\/)/;
const MANAGED_ALLOCATORS =
  /^~lib\/rt\/\w+\/__(?:re)?new$|\/assembly\/(?:alloc\/renew\/renew|in-arena\/hooks\/newObject\w*)$/;
/** Every runtime calls one of these, and every level of optimisation inlines them. */
const HEADER_ACCESSORS = /^~lib\/rt\/common\/BLOCK#[gs]et:mmInfo$/;

const collector: Collector = {
  headerSize: HEADER_SIZE,
  owns(word, address) {
    const [self, next] = [address - WORD, (word(address) & ~COLOUR) >>> 0];
    return next !== 0 && word(next + 2 * WORD) === self;
  },
  sizeOf: (word, address) => HEADER_SIZE + word(address + HEADER_SIZE - WORD),
  isPinned: (word, address) => (word(address) & COLOUR) === PINNED,
  finalizedPinner: "__retain",
};

const named = (role: Role): [Role, RegExp] => [role, new RegExp(`^~lib/rt/(?:tlsf|stub)/${role}$`)];

/** Whether the runtime is all there under its names, with none of it inlined into the program. */
export function hasWholeRuntime(program: Program): boolean {
  return program.functionsNamed(HEADER_ACCESSORS).length > 0;
}

export const assemblyScript: Toolchain = (program) => {
  const { outline, graph } = program;
  // A module that has no names, and aborts through none of its imports, shows only by its objects.
  const collectors = [collector];
  const aborts = program.importsNamed(/^abort$/).some((index) => outline.hasShape(index, 4, 0));
  if (!aborts && program.functionsNamed(/^~lib\//).length === 0) return { collectors };
  const isWhole = hasWholeRuntime(program);
  const hasTracker = program.functionsNamed(/linmem\/assembly\/alloc\/hooks\//).length > 0;
  return {
    collectors,
    roleNames: isWhole ? (["__alloc", "__free", "__realloc", "__reset"] as const).map(named) : [],
    pins: program.functionsKnownAs(/^__pin$/).filter((index) => outline.hasShape(index, 1, 1)),
    managedAllocators: program.functionsNamed(MANAGED_ALLOCATORS),
    opaque: graph.where(() => true),
    unchecked: isWhole ? program.functionsNamed(RUNTIME) : [],
    stackPointers: globalsNamed(program, /^~lib\/memory\/__stack_pointer$/),
    stackEnds: globalsNamed(program, /^~lib\/memory\/__data_end$/),
    dataStarts: (outline.data?.start ?? 0) > HIGHEST_USUAL_DATA ? [0] : [],
    // linmem's tracker keeps each block's size in a word after it.
    trailers: isWhole && hasTracker ? [WORD] : [],
  };
};
