// A case is faulty when `bad` is 1, and corrected when it is 0. See cases.js for the marks.

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define CASE(name) __attribute__((export_name(#name))) int case_##name(int bad)
#define HOST(name) __attribute__((import_module("env"), import_name(#name)))
#define APART static __attribute__((noinline))

// Hides where a pointer came from, so that the optimiser keeps the block and what is done to it.
#define HIDE(pointer) ({ __typeof__(1 ? (pointer) : 0) hidden = (pointer); __asm__ volatile("" : "+r"(hidden) : : "memory"); hidden; })

HOST(host_fill) void host_fill(void *block, size_t size);
HOST(host_throw) void host_throw(void *buffer);
// Returns a string that the host allocated with the module's malloc.
HOST(host_string) char *host_string(void);
