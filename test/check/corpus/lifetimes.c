// Blocks that are used or freed at the wrong time, or never freed; and the stack.

#include "corpus.h"

CASE(read_after_free) {
  int *block = HIDE(calloc(4, sizeof(int))); // allocated
  if (bad) free(block); // freed
  int value = HIDE(block)[1]; // finds use-after-free: read of 4 at 4 in 16
  if (!bad) free(block);
  return value;
}

CASE(write_to_the_last_byte_after_free) {
  char *block = HIDE(malloc(13)); // allocated
  if (bad) free(block); // freed
  HIDE(block)[12] = 1; // finds use-after-free: write of 1 at 12 in 13
  if (!bad) free(HIDE(block));
  return 0;
}

CASE(use_after_other_blocks_come_and_go) {
  char *block = HIDE(calloc(1, 24)); // allocated
  if (bad) free(block); // freed
  for (int i = 0; i < 500; i++) free(HIDE(malloc(24)));
  char *other = HIDE(malloc(24));
  int value = *HIDE(block); // finds use-after-free: read of 1 at 0 in 24
  free(other);
  if (!bad) free(block);
  return value;
}

CASE(old_pointer_after_realloc) {
  char *old = HIDE(calloc(1, 8)); // allocated
  char *grown = HIDE(realloc(old, 4000)); // freed
  int value = *HIDE(bad ? old : grown); // finds use-after-free: read of 1 at 0 in 8
  free(grown);
  return value;
}

CASE(fill_after_free) {
  char *block = HIDE(malloc(300)); // allocated
  if (bad) free(block); // freed
  memset(HIDE(block), 0, 299 + bad); // finds use-after-free: write of 300 at 0 in 300
  if (!bad) free(HIDE(block));
  return 0;
}

CASE(strlen_after_free) {
  char *text = HIDE(calloc(1, 20)); // allocated
  if (bad) free(text); // freed
  int length = strlen(HIDE(text)); // finds use-after-free, perhaps again
  if (!bad) free(text);
  return length;
}

struct node { struct node *next; int value; };

CASE(next_of_a_freed_node) {
  struct node *node = HIDE(calloc(1, sizeof *node)); // allocated
  struct node *next = node->next;
  free(node); // freed
  if (bad)
    next = HIDE(node)->next; // finds use-after-free: read of 4 at 0 in 8
  return !next;
}

static void (*volatile release)(void *) = free;

CASE(use_after_free_through_a_table) {
  char *block = HIDE(calloc(1, 9)); // allocated
  if (bad) release(block); // freed
  int value = block[8]; // finds use-after-free: read of 1 at 8 in 9
  if (!bad) release(block);
  return value;
}

CASE(free_twice) {
  char *block = HIDE(malloc(10)); // allocated
  free(block); // freed
  free(HIDE(bad ? block : NULL)); // finds double-free
  return 0;
}

CASE(free_twice_through_a_table) {
  char *block = HIDE(malloc(10)); // allocated
  release(block); // freed
  release(bad ? block : NULL); // finds double-free
  return 0;
}

CASE(realloc_after_free) {
  char *block = HIDE(malloc(10)); // allocated
  if (bad) free(block); // freed
  char *grown = realloc(HIDE(block), 20); // finds double-free
  free(HIDE(grown));
  return 0;
}

CASE(free_inside_a_block) {
  char *block = HIDE(malloc(64)); // allocated
  free(block + 16 * bad); // finds invalid-free
  if (bad) free(block);
  return 0;
}

CASE(free_a_local) {
  int local[8] = {0};
  free(HIDE(bad ? local + 4 : NULL)); // finds invalid-free
  return 0;
}

CASE(free_a_static) {
  static int table[8];
  free(HIDE(bad ? table + 4 : NULL)); // finds invalid-free
  return 0;
}

CASE(leak_one_block) {
  char *block = HIDE(malloc(42)); // finds leak: 42 bytes
  if (!bad) free(block);
  return 0;
}

CASE(leak_in_a_loop) {
#pragma clang loop unroll(disable)
  for (int i = 0; i < 5; i++) {
    char *block = HIDE(calloc(1, 10)); // finds leak: 50 bytes, 5 times
    if (!bad) free(block);
  }
  return 0;
}

CASE(leak_by_overwriting_a_global) {
  static char *volatile kept;
  kept = malloc(7); // finds leak: 7 bytes
  if (!bad) free(kept);
  kept = malloc(9);
  return 0;
}

CASE(leak_with_what_it_holds) {
  struct node *head = HIDE(calloc(1, sizeof *head)); // finds leak: 8 bytes
  head->next = calloc(3, sizeof *head);
  if (!bad) free(head->next), free(head);
  return 0;
}

CASE(leak_that_points_to_itself) {
  struct node *ring = HIDE(malloc(sizeof *ring)); // finds leak: 8 bytes
  ring->next = ring;
  if (!bad) free(HIDE(ring));
  return 0;
}

CASE(leak_that_only_a_freed_block_points_to) {
  struct node *head = HIDE(calloc(1, sizeof *head));
  head->next = malloc(30); // finds leak: 30 bytes
  if (!bad) free(head->next);
  free(HIDE(head));
  return 0;
}

CASE(leak_after_realloc) {
  char *block = HIDE(malloc(4));
  block = HIDE(realloc(block, 400)); // finds leak: 400 bytes
  if (!bad) free(block);
  return 0;
}

APART int descend(int depth) { // finds stack-overflow, perhaps again
  char frame[1000];
  *HIDE(&frame[0]) = 1;
  return depth ? descend(depth - 1) + *HIDE(&frame[0]) : 0;
}

CASE(recursion_too_deep) {
  return descend(bad ? 70 : 50);
}

CASE(throw_through_a_frame) { // finds stack-leak
  char buffer[100];
  if (bad) host_throw(buffer);
  return !HIDE(&buffer[0]);
}
