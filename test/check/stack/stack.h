// A case is faulty when `bad` is 1, and corrected when it is 0. See programs.js for the marks.

#include <alloca.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#ifdef __cplusplus
#define LINKAGE extern "C"
#else
#define LINKAGE
#endif

#ifdef __wasm__
#define CASE(name) LINKAGE __attribute__((export_name(#name))) int case_##name(int bad)
#else
#define CASE(name) LINKAGE int case_##name(int bad)
#endif

#define COUNT(array) ((int)(sizeof(array) / sizeof(array)[0]))

// These are compiled apart, so an optimiser keeps the buffers that they are given.
LINKAGE int digest(const void *bytes, size_t size);
LINKAGE int digest_text(const char *text);
// Returns its argument, which the compiler then does not know.
LINKAGE int input(int value);
