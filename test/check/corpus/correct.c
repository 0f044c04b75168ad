// Correct code that a careless checker would report.

#include "corpus.h"
#include <errno.h>
#include <stdio.h>
#include <wasm_simd128.h>
#include <wchar.h>

// The letters a to z over and over, in a block with no byte to spare.
APART char *letters(int length) {
  char *text = malloc(length + 1);
  for (int i = 0; i < length; i++) text[i] = 'a' + i % 26;
  text[length] = 0;
  return HIDE(text);
}

CASE(string_functions_at_every_length_and_alignment) {
  int sum = 0;
  for (int length = 0; length < 40; length++) {
    char *block = letters(length);
    for (int skip = 0; skip <= length && skip < 9; skip++) {
      char *text = block + skip, *copy = strdup(text), *part = strndup(text, 100);
      size_t size = strlen(text) + 1;
      sum += strnlen(text, 100) + !strchr(text, '!') + !strrchr(text, 'c') + !memchr(text, '!', size);
      sum += !memchr(text, 0, 1000) + strcmp(text, copy) + strncmp(text, part, 100);
      sum += memcmp(text, copy, size) + strspn(text, "abc") + strcspn(text, "!") + !strpbrk(text, "z!");
      sum += !strstr(text, "xy") + !strstr(text, "klmnopq") + strcasecmp(text, copy);
      sum += stpcpy(HIDE(copy), text) - copy + strlcpy(HIDE(part), text, size);
      sum += !memccpy(HIDE(copy), text, 0, 1000);
      char wide[64] = "";
      strncpy(HIDE(&wide[0]), text, sizeof wide);
      *copy = 0;
      strcat(HIDE(copy), wide);
      free(copy), free(part);
    }
    free(block);
  }
  return sum;
}

CASE(copies_by_libc_at_every_length_and_alignment) {
  void *(*volatile copy)(void *, const void *, size_t) = memcpy;
  void *(*volatile move)(void *, const void *, size_t) = memmove;
  void *(*volatile fill)(void *, int, size_t) = memset;
  int sum = 0;
  for (int size = 4; size < 80; size++)
    for (int skip = 0; skip < 16; skip++) {
      char *from = letters(size + skip % 4 - 1), *to = malloc(size + skip / 4);
      fill(to + skip / 4, 0, size);
      copy(to + skip / 4, from + skip % 4, size);
      move(to, to + skip / 4, size);
      sum += to[size - 2];
      free(from), free(to);
    }
  return sum;
}

CASE(conversions_of_text) {
  int sum = 0;
  for (int length = 0; length < 12; length++) {
    char *text = letters(length);
    wchar_t wide[16];
    sum += mbstowcs(wide, text, 16) + mbstowcs(NULL, text, 0) + wcslen(wide) + strtol(text, NULL, 16) % 7;
    free(text);
  }
  char *number = strdup("12.5 7");
  int second;
  sum += sscanf(number, "%*f %d", &second) + strtod(number, NULL) + second;
  free(number);
  return sum;
}

CASE(formatted_output) {
  char *text = letters(13), *line = malloc(6), *made;
  printf("%s %.3s %20s %f\n", text, text, text + 2, 1.5);
  fflush(stdout);
  int length = snprintf(line, 6, "%s", text) + asprintf(&made, "%s%d", text, 5);
  free(text), free(line), free(made);
  return length;
}

static int by_text(const void *a, const void *b) {
  return strcmp(*(char **)a, *(char **)b);
}

CASE(sorting) {
  char **items = malloc(50 * sizeof *items);
  for (int i = 0; i < 50; i++) items[i] = letters(i * 7 % 23);
  qsort(items, 50, sizeof *items, by_text);
  int length = strlen(items[49]);
  for (int i = 0; i < 50; i++) free(items[i]);
  free(items);
  return length;
}

CASE(edges_of_the_allocator) {
  free(HIDE((void *)0));
  free(HIDE(malloc(0)));
  free(HIDE(realloc(HIDE(realloc(HIDE((void *)0), 10)), 0)));
  char *block = letters(9);
  int refusals = !HIDE(malloc(SIZE_MAX)) + !HIDE(malloc(SIZE_MAX - 20));
  refusals += !HIDE(calloc(0x10000, 0x10001)) + !HIDE(realloc(HIDE(block), SIZE_MAX - 8));
  void *aligned = NULL;
  refusals += posix_memalign(&aligned, 3, 8) == EINVAL;
  refusals += block[8];
  free(block);
  return refusals;
}

CASE(realloc_that_shrinks_again_and_again) {
  char *block = HIDE(malloc(5000));
  for (int size = 400; size > 0; size -= 17) memset(block = HIDE(realloc(block, size)), 1, size);
  int first = *block;
  free(block);
  return first;
}

CASE(copies_of_no_bytes) {
  char *block = HIDE(malloc(16));
  memcpy(block + 16, HIDE((char *)0), bad);
  memset(HIDE((char *)0), 0, bad);
  free(HIDE(block));
  return 0;
}

size_t malloc_usable_size(void *);

CASE(all_of_the_usable_size) {
  char *block = HIDE(malloc(5));
  size_t size = malloc_usable_size(block);
  memset(block, 1, size);
  free(HIDE(block));
  return size >= 5;
}

// Frees far more than the quarantine holds, so that memory is used again.
CASE(churn) {
  static unsigned char *blocks[64];
  static size_t sizes[64];
  unsigned seed = 1, wrong = 0;
  for (int round = 0; round < 6000; round++) {
    seed = seed * 1103515245 + 12345;
    int slot = seed >> 10 & 63, size = 1 + (seed >> 16) % (round % 8 ? 200 : 60000);
    if (blocks[slot]) wrong += blocks[slot][0] != slot || blocks[slot][sizes[slot] - 1] != slot;
    if (round % 4 == 0) blocks[slot] = realloc(blocks[slot], size);
    else free(blocks[slot]);
    if (round % 4 == 1) blocks[slot] = malloc(size);
    if (round % 4 == 2) blocks[slot] = calloc(size, 1), wrong += HIDE(blocks[slot])[size - 1];
    if (round % 4 == 3) wrong += posix_memalign((void **)&blocks[slot], 64, size), wrong += (uintptr_t)HIDE(blocks[slot]) % 64;
    memset(blocks[slot], slot, sizes[slot] = size);
  }
  return wrong;
}

CASE(blocks_that_stay_reachable) {
  static void **volatile chain;
  static char *volatile inside, *volatile empty;
  chain = malloc(8);
  chain[1] = calloc(1, 50);
  inside = (char *)malloc(40) + 17;
  empty = malloc(0);
  return 0;
}

CASE(host_writes_into_a_block) {
  char *block = malloc(21);
  host_fill(block, 21);
  int value = block[0] + block[20];
  free(block);
  return value;
}

CASE(host_allocates_a_block) {
  char *text = host_string();
  int length = strlen(text);
  free(text);
  return length;
}

CASE(pages_taken_beside_the_allocator) {
  free(HIDE(malloc(100000)));
  char *page = (char *)(__builtin_wasm_memory_grow(0, 1) * 65536);
  char *block = HIDE(malloc(300000));
  memset(HIDE(page), 1, 65536);
  free(block);
  return HIDE(page)[65535];
}

CASE(arrays_on_the_stack) {
  int sum = 0;
  for (int length = 1 + bad; length < 40000; length *= 3) {
    char items[length];
    memset(HIDE(&items[0]), 1, length);
    sum += HIDE(&items[0])[length - 1];
  }
  return sum;
}

static int destructions;
static void note_destruction(void) { destructions++; }

// The exported malloc and free run the destructors, so the checker must not allocate through them.
CASE(destructors_wait_for_the_end) {
  atexit(note_destruction);
  for (int i = 0; i < 3; i++) free(HIDE(calloc(1, 5000000)));
  return *HIDE(&destructions);
}

CASE(search_by_aligned_vectors) {
  int sum = 0;
  for (int length = 0; length < 50; length++) {
    char *text = letters(length);
    const v128_t *at = (const v128_t *)text;
    while (wasm_i8x16_all_true(*at)) at++;
    sum += __builtin_ctz(wasm_i8x16_bitmask(wasm_i8x16_eq(*at, wasm_i8x16_splat(0))));
    free(text);
  }
  return sum;
}

CASE(exit_while_a_local_holds_a_block) {
  char *block = letters(10);
  if (*block == 'a') exit(3);
  free(block);
  return 0;
}
