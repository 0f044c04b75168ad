// Accesses beside a block. Each corrected twin touches the block's first or last byte.

#include "corpus.h"
#include <stdio.h>
#include <wasm_simd128.h>

CASE(write_one_past_the_end) {
  char *block = HIDE(malloc(13)); // allocated
  block[12 + bad] = 1; // finds heap-overflow: write of 1 at 13 in 13
  free(HIDE(block));
  return 0;
}

CASE(read_one_past_an_aligned_end) {
  char *block = HIDE(calloc(4, 8)); // allocated
  int value = block[31 + bad]; // finds heap-overflow: read of 1 at 32 in 32
  free(block);
  return value;
}

CASE(write_one_before_the_start) {
  char *block = HIDE(malloc(16)); // allocated
  block[-bad] = 1; // finds heap-overflow: write of 1 at -1 in 16
  free(HIDE(block));
  return 0;
}

CASE(read_before_the_start) {
  int *block = HIDE(calloc(4, sizeof(int))); // allocated
  int value = block[-bad]; // finds heap-overflow: read of 4 at -4 in 16
  free(block);
  return value;
}

CASE(word_that_straddles_the_end) {
  char *block = HIDE(calloc(1, 11)); // allocated
  int value = *(int *)(block + 7 + bad); // finds heap-overflow: read of 4 at 8 in 11
  free(block);
  return value;
}

CASE(unaligned_word_that_straddles_an_aligned_end) {
  char *block = HIDE(calloc(1, 16)); // allocated
  *(int64_t *)(block + 8 + bad) = 1; // finds heap-overflow: write of 8 at 9 in 16
  free(HIDE(block));
  return 0;
}

CASE(word_that_straddles_the_start) {
  char *block = HIDE(calloc(1, 16)); // allocated
  int value = *(int16_t *)(block - bad); // finds heap-overflow: read of 2 at -1 in 16
  free(block);
  return value;
}

struct record { int id; double weight; float scale; };

CASE(field_of_a_short_struct) {
  struct record *record = HIDE(malloc(20 - bad)); // allocated
  record->scale = 2; // finds heap-overflow: write of 4 at 16 in 19
  free(HIDE(record));
  return 0;
}

CASE(block_of_no_bytes) {
  char *block = HIDE(malloc(1 - bad)); // allocated
  *block = 1; // finds heap-overflow: write of 1 at 0 in 0
  free(HIDE(block));
  return 0;
}

CASE(end_of_a_block_that_grew_the_memory) {
  char *block = HIDE(malloc(3000001)); // allocated
  block[3000000 + bad] = 1; // finds heap-overflow: write of 1 at 3000001 in 3000001
  free(HIDE(block));
  return 0;
}

CASE(loop_that_runs_on) {
  volatile short *block = HIDE(malloc(20)); // allocated
#pragma clang loop unroll(disable)
  for (int i = 0; i < 10 + 3 * bad; i++)
    block[i] = i; // finds heap-overflow: write of 2 at 20 in 20, 3 times
  free((void *)block);
  return 0;
}

static inline __attribute__((always_inline)) void put(int *items, int index) {
  items[index] = 7; // finds heap-overflow: write of 4 at 12 in 12
}

CASE(inside_an_inlined_call) {
  int *block = HIDE(malloc(12)); // allocated
  put(block, 2 + bad); // calls
  free(HIDE(block));
  return 0;
}

CASE(after_realloc_grows) {
  char *block = HIDE(malloc(8));
  block = HIDE(realloc(block, 101)); // allocated
  block[100 + bad] = 1; // finds heap-overflow: write of 1 at 101 in 101
  free(HIDE(block));
  return 0;
}

CASE(after_realloc_shrinks) {
  char *block = HIDE(malloc(100));
  block = HIDE(realloc(block, 5)); // allocated
  block[4 + bad] = 1; // finds heap-overflow: write of 1 at 5 in 5
  free(HIDE(block));
  return 0;
}

CASE(after_aligned_alloc) {
  char *block = HIDE(aligned_alloc(256, 512)); // allocated
  block[511 + bad] = 1; // finds heap-overflow: write of 1 at 512 in 512
  free(HIDE(block));
  return (uintptr_t)block % 256;
}

CASE(before_posix_memalign) {
  void *block;
  int error = posix_memalign(&block, 64, 10); // allocated
  ((char *)block)[-bad] = 1; // finds heap-overflow: write of 1 at -1 in 10
  free(HIDE(block));
  return error + (uintptr_t)block % 64;
}

CASE(vector_load) {
  char *block = HIDE(calloc(1, 40)); // allocated
  volatile v128_t value = *(volatile v128_t *)(block + 24 + bad); // finds heap-overflow: read of 16 at 25 in 40
  free(block);
  return wasm_v128_any_true(value);
}

CASE(vector_store) {
  char *block = HIDE(malloc(32 - bad)); // allocated
  *(v128_t *)(block + 16) = wasm_i8x16_splat(bad); // finds heap-overflow: write of 16 at 16 in 31
  free(HIDE(block));
  return 0;
}

CASE(atomic_add) {
  int *block = HIDE(calloc(2, sizeof(int))); // allocated
  int old = __atomic_fetch_add(block + 1 + bad, 1, __ATOMIC_SEQ_CST); // finds heap-overflow: write of 4 at 8 in 8
  free(block);
  return old;
}

CASE(atomic_load) {
  char *block = HIDE(calloc(1, 3)); // allocated
  int value = __atomic_load_n(block + 2 + bad, __ATOMIC_SEQ_CST); // finds heap-overflow: read of 1 at 3 in 3
  free(block);
  return value;
}

CASE(atomic_compare_exchange) {
  int64_t *block = HIDE(calloc(1, 16 - bad)); // allocated
  int old = __sync_val_compare_and_swap(block + 1, 0, 5); // finds heap-overflow: write of 8 at 8 in 15
  free(block);
  return old;
}

CASE(memory_fill) {
  char *block = HIDE(malloc(1000)); // allocated
  memset(block, 1, 1000 + bad); // finds heap-overflow: write of 1001 at 0 in 1000
  free(HIDE(block));
  return 0;
}

CASE(memory_copy_to_a_short_block) {
  char *from = HIDE(calloc(1, 80));
  char *to = HIDE(malloc(70)); // allocated
  memcpy(to, from, 70 + bad); // finds heap-overflow: write of 71 at 0 in 70
  free(from);
  free(HIDE(to));
  return 0;
}

CASE(memory_copy_from_before_a_block) {
  char *from = HIDE(calloc(1, 80)); // allocated
  char *to = HIDE(malloc(90));
  memmove(to, from - bad, 80 + bad); // finds heap-overflow: read of 81 at -1 in 80
  free(from);
  free(HIDE(to));
  return 0;
}

CASE(strcpy_with_no_room_for_the_nul) {
  const char *text = HIDE(&"hello"[0]);
  char *copy = HIDE(malloc(strlen(text) + 1 - bad)); // allocated
  strcpy(copy, text); // finds heap-overflow: write of 1 at 5 in 5
  free(HIDE(copy));
  return 0;
}

CASE(read_past_a_string_from_strdup) {
  char *copy = HIDE(strdup(HIDE(&"abc"[0]))); // allocated
  int value = copy[3 + bad]; // finds heap-overflow: read of 1 at 4 in 4
  free(copy);
  return value;
}

CASE(strlen_of_a_block_with_no_nul) {
  char *text = HIDE(malloc(8 + !bad)); // allocated
  memset(text, 'x', 8);
  if (!bad) text[8] = 0;
  int length = strlen(HIDE(text)); // finds heap-overflow, perhaps again
  free(text);
  return length;
}

CASE(write_through_null) {
  struct record record, *pointer = HIDE(bad ? NULL : &record);
  pointer->weight = 1; // finds null-access: write of 8 at 8
  return !HIDE(pointer);
}

CASE(read_after_malloc_fails) {
  int *block = HIDE(calloc(bad ? 0x7fffffff : 1, 4));
  int value = *block; // finds null-access: read of 4 at 0
  free(block);
  return value;
}
