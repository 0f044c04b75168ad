/**
 * An export of every module that has an `@inArena` function. Once it is called, those functions
 * allocate from the heap, one block an object, which is what the checker can follow.
 */
export const USE_COLLECTOR_EXPORT = "__linmem_use_collector";
