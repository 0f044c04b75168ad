// Parts of AssemblyScript's runtime, under the names that the transforms give them. They are not
// imported, because importing rt/tlsf would put a second allocator into stub-runtime builds.

/** Defined in a build with any of linmem's transforms. */
declare const LINMEM_TRANSFORM: i32;

/** Defined in a build with linmem/tracking. */
declare const LINMEM_TRACKING: i32;

/** Defined in a debug build that has an `@inArena` function. */
declare const LINMEM_ARENA_DEBUG: i32;

/** The user's: 1 lets the checker into the arenas of an optimised build, and 0 keeps it out of any. */
declare const LINMEM_CHECK_ARENAS: i32;

declare function __tlsf_alloc(size: usize): usize;
declare function __tlsf_realloc(address: usize, size: usize): usize;
declare function __tlsf_free(address: usize): void;
declare function __tlsf_initialize(): void;
declare function __tlsf_searchBlock(root: object, size: usize): object | null;
declare function __tlsf_addMemory(root: object, start: usize, end: u64): bool;
declare class __tlsf_Root {}
declare let __tlsf_ROOT: __tlsf_Root;
declare const __tlsf_ROOT_SIZE: usize;

/** The incremental collector takes a step once this many bytes are allocated. */
declare let __itcms_threshold: usize;
/** It takes a turn for each so many bytes that it allocates. */
declare const __itcms_GRANULARITY: usize;
declare let __itcms_total: usize;
declare const __itcms_state: i32;
declare const __itcms_white: i32;
declare const __itcms_fromSpace: __itcms_Object;
declare class __itcms_Object {
  linkTo(list: __itcms_Object, colour: i32): void;
}
declare function __itcms_interrupt(): void;
declare function __itcms_pin(object: usize): usize;
declare function __itcms_visit(object: usize, cookie: i32): void;

/** What `heap.free` is without `@inArena`: the stock function, or the tracker's. */
declare function __heap_free(address: usize): void;
declare function __alloc(size: usize): usize;
/** The user's, if the module has one. The collector calls it for each object that it frees. */
declare function __finalize(object: usize): void;
