// Parts of AssemblyScript's runtime, under the names that linmem/tracking gives them. They are not
// imported, because importing rt/tlsf would put a second allocator into stub-runtime builds.

/** Defined in a build with any of linmem's transforms. */
declare const LINMEM_TRANSFORM: i32;

/** Defined in a build with linmem/tracking. */
declare const LINMEM_TRACKING: i32;

declare function __tlsf_alloc(size: usize): usize;
declare function __tlsf_realloc(address: usize, size: usize): usize;
declare function __tlsf_free(address: usize): void;
declare function __tlsf_initialize(): void;
declare function __tlsf_searchBlock(root: object, size: usize): object | null;
declare function __tlsf_addMemory(root: object, start: usize, end: u64): bool;
declare const __tlsf_ROOT: object;

/** The incremental collector takes a step once this many bytes are allocated. */
declare let __itcms_threshold: usize;
