// The C library: musl, as both Emscripten and wasi-libc have it.

import type { Role } from "../roles.js";
import type { Toolchain } from "./quirks.js";

const SEARCHES = /^_*(?:strn?len|strchrnul|stpn?cpy|mem(?:r?chr|ccpy)|strlcpy|strn?cmp|strc?spn)$/;
const BYTE_LOOPS = /^_*(?:emscripten_)?(?:mem|str|stp)[a-z_]+$/;

const named = (role: Role, names: string = role): [Role, RegExp] => [
  role,
  new RegExp(`^(?:_|dl|emmalloc_|emscripten_builtin_|__libc_)?(?:${names})$`),
];

export const libc: Toolchain = (program) => ({
  roleNames: [
    named("malloc"),
    named("free"),
    named("calloc"),
    named("realloc"),
    named("aligned_alloc", "aligned_alloc|memalign"),
    named("posix_memalign"),
    named("malloc_usable_size", "malloc_usable_size|usable_size"),
  ],
  growers: program.importsNamed(/^_?sbrk$/),
  exits: program.importsNamed(/^_?exit$/),
  transparent: program.functionsNamed(/^_*(?:exit|Exit)$/),
  searches: program.functionsNamed(SEARCHES),
  byteLoops: program.functionsNamed(BYTE_LOOPS),
});
