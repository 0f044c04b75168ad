// Every program here can commit each fault. The host chooses which when it runs the program, so
// one build serves for all of them, and the compiler cannot see a fault to optimise it away.

/** In the order of the C enum. `exact` ones are found only where red zones have their full width. */
export const FAULTS = [
  { name: "NONE" },
  { name: "READ_ONE_PAST", kind: "heap-overflow", access: "read", exact: true },
  { name: "OVERFLOW_READ", kind: "heap-overflow", access: "read" },
  { name: "OVERFLOW_WRITE", kind: "heap-overflow", access: "write" },
  { name: "UNDERFLOW_READ", kind: "heap-overflow", access: "read" },
  { name: "UNDERFLOW_WRITE", kind: "heap-overflow", access: "write" },
  { name: "READ_AFTER_FREE", kind: "use-after-free", access: "read" },
  { name: "WRITE_AFTER_FREE", kind: "use-after-free", access: "write" },
  { name: "DOUBLE_FREE", kind: "double-free" },
  { name: "INVALID_FREE", kind: "invalid-free" },
  { name: "LEAK", kind: "leak" },
];

/** The block that is misused has at least this many bytes. */
export const SMALLEST_VICTIM = 17;

export const PRELUDE = `
#define _GNU_SOURCE
#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum Fault { ${FAULTS.map(({ name }) => name).join(", ")} };

#ifdef __EMSCRIPTEN__
#include <emscripten.h>
EM_JS(int, chosen_fault, (void), { return Module["fault"]; });
#else
__attribute__((import_module("env"), import_name("chosen_fault"))) int chosen_fault(void);
// wasi-libc has the function, but only under this name.
#define memalign aligned_alloc
#endif

// The same value, of which the compiler then knows nothing. No copy is left in memory.
#define OPAQUE(value) ({ __auto_type copy = (value); __asm__ volatile("" : "+r"(copy)); copy; })

// More than any allocator leaves unused at the end of a block.
#define OVERRUN 64

static uint32_t checksum = 1;
static void *volatile kept;

static void note(uint32_t value) { checksum = checksum * 31 + value; }

// These may damage the allocator's own data, so a program commits them last.
static int corrupts(int fault) { return fault == OVERFLOW_WRITE || fault == UNDERFLOW_WRITE; }

// Ends the life of a block, rightly or wrongly. It has only one call of free.
static void finish(volatile char *block, int size, int fault) {
  if (fault == READ_ONE_PAST) (void)block[size];
  if (fault == UNDERFLOW_READ) (void)block[-1];
  if (fault == UNDERFLOW_WRITE) block[-1] = 1;
  if (fault == OVERFLOW_READ) for (int at = 0; at < size + OVERRUN; at++) (void)block[at];
  if (fault == OVERFLOW_WRITE) for (int at = 0; at < size + OVERRUN; at++) block[at] = 1;

  int frees = fault == DOUBLE_FREE || fault == INVALID_FREE ? 2 : 1;
  if (fault == LEAK || corrupts(fault)) frees = 0;
  if (corrupts(fault)) kept = (void *)block;
  for (frees = OPAQUE(frees); frees > 0; frees--)
    free((char *)OPAQUE(block + (fault == INVALID_FREE && frees == 2 ? 16 : 0)));

  if (fault == READ_AFTER_FREE) (void)block[size / 2];
  if (fault == WRITE_AFTER_FREE) block[size - 1] = 1;
}
`;
