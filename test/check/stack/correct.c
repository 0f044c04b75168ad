// Correct programs that a careless checker of the stack would report.

#include "stack.h"
#include <stdarg.h>

static int last_of(const int *end) { return end[-1]; }

static int sum_between(const int *begin, const int *end) {
  int sum = 0;
  while (end != begin) sum += *--end;
  return sum;
}

CASE(end_pointers_of_neighbouring_arrays) {
  int above[4] = {1, 2, 3, 4}, middle[4] = {5, 6, 7, 8}, below[4] = {9, 10, 11, 12};
  int *above_end = above + 4, *middle_end = middle + 4, *below_end = &below[4];
  return above_end[-1] + middle_end[-1] + below_end[-4] + *above + *middle;
}

CASE(end_pointers_given_to_a_callee) {
  int above[4] = {1, 2, 3, 4}, middle[4] = {5, 6, 7, 8}, below[4] = {9, 10, 11, 12};
  int sum = last_of(above + 4) + last_of(middle + 4) + last_of(below + 4);
  return sum + sum_between(middle, middle + 4) + sum_between(below, below + COUNT(below));
}

CASE(end_pointer_in_a_block_that_ends_in_a_switch) {
  char above[16] = "above", below[16] = "fifteen letters";
  char *end = below + sizeof below;
  switch (input(2)) {
  case 0: return above[0];
  case 1: return end[-1];
  case 2: return end[-2] + above[1];
  case 3: return end[-3];
  default: return 0;
  }
}

static int lowest_in_its_frame(void) {
  int above[4] = {1, 2, 3, 4};
  int lowest[4] = {5, 6, 7, 8};
  return last_of(lowest + 4) + sum_between(lowest, lowest + 4) + sum_between(above, above + 4);
}

CASE(end_pointer_of_the_lowest_variable) {
  return lowest_in_its_frame();
}

static int alone_in_its_frame(void) {
  int only[4] = {1, 2, 3, 4};
  return last_of(only + 4);
}

CASE(end_pointer_at_the_top_of_a_frame) {
  int callers[4] = {5, 6, 7, 8};
  return alone_in_its_frame() + last_of(callers + 4);
}

CASE(end_pointer_from_the_address_of_the_array) {
  int above[4] = {1, 2, 3, 4}, below[4] = {5, 6, 7, 8};
  return last_of((&below)[1]) + last_of(*(&above + 1));
}

CASE(end_pointer_of_a_scalar) {
  int above = 1, middle = 2, below = 3;
  return sum_between(&middle, &middle + 1) + last_of(&below + 1) + last_of(&above + 1);
}

struct span { char *begin, *end; };

CASE(end_pointers_kept_in_structs) {
  char above[16] = "above", below[16] = "below";
  struct span spans[2] = {{above, above + 16}, {below, below + 16}};
  for (int i = 0; i < 2; i++) spans[i].end[-1] = spans[i].begin[0];
  return digest(above, 16) + digest(below, 16);
}

CASE(one_pointer_for_two_arrays) {
  char above[16] = "above", below[16] = "below";
  int sum = 0;
  for (int i = 0; i < 4; i++) {
    char *either = i & 1 ? above : below + 16;
    sum += i & 1 ? either[0] : either[-16];
  }
  return sum;
}

CASE(rows_swapped_by_pointer) {
  int first[4] = {1, 1, 1, 1}, second[4] = {0};
  int *previous = first, *current = second;
  for (int round = 0; round < 5; round++) {
    for (int i = 0; i < 4; i++) current[i] = previous[i] + (i ? current[i - 1] : 0);
    int *spare = previous;
    previous = current;
    current = spare;
  }
  return previous[3];
}

static char *format_backwards(char *end, unsigned value) {
  *--end = 0;
  do *--end = '0' + value % 10;
  while (value /= 10);
  return end;
}

CASE(buffers_filled_backwards) {
  char above[16], below[16];
  char *first = format_backwards(above + sizeof above, 4000000000u);
  char *second = format_backwards(below + sizeof below, 7);
  return digest_text(first) + digest_text(second);
}

CASE(copy_of_nothing_at_the_end) {
  char above[16] = "above", below[16] = "below";
  memcpy(below + 16, above + 16, input(0));
  memset(above + 16, 0, input(0));
  return snprintf(below + 16, input(0), "%s", above) + digest_text(below);
}

struct link { struct link *next; };
struct task { int priority; char name[8]; struct link link; };

CASE(container_of_a_member) {
  struct task second = {2, "second", {NULL}}, first = {1, "first", {&second.link}};
  int sum = 0;
  for (struct link *link = &first.link; link; link = link->next) {
    struct task *task = (struct task *)((char *)link - offsetof(struct task, link));
    sum += task->priority + digest_text(task->name);
  }
  return sum;
}

CASE(list_head_taken_for_a_node) {
  struct link head;
  struct task only = {1, "only", {&head}};
  head.next = &only.link;
  int sum = 0;
  struct task *task = (struct task *)((char *)head.next - offsetof(struct task, link));
  while (&task->link != &head) {
    sum += task->priority;
    task = (struct task *)((char *)task->link.next - offsetof(struct task, link));
  }
  return sum;
}

CASE(union_used_through_each_member) {
  union { char tag; uint32_t words[4]; uint8_t bytes[16]; } value;
  memset(&value.tag, 1, sizeof value);
  value.words[input(3)] = 0x01020304;
  return value.bytes[input(15)];
}

CASE(flexible_member_in_a_local_buffer) {
  struct packet { int length; char data[]; };
  _Alignas(int) char storage[sizeof(struct packet) + 12];
  struct packet *packet = (struct packet *)storage;
  packet->length = 12;
  memset(packet->data, 'd', packet->length);
  return digest(storage, sizeof storage);
}

CASE(compound_literals) {
  int named[4] = {1, 2, 3, 4};
  int *unnamed = (int[]){5, 6, 7, 8};
  return last_of(unnamed + 4) + unnamed[input(0)] + last_of(named + 4) + digest((char[9]){"x"}, 9);
}

static int add_twice(int count, ...) {
  va_list first, second;
  va_start(first, count);
  va_copy(second, first);
  double sum = 0;
  for (int i = 0; i < count; i++) sum += va_arg(first, int) + va_arg(first, double);
  sum += va_arg(second, int);
  va_end(first);
  va_end(second);
  return sum;
}

CASE(variable_arguments) {
  int lowest[4] = {1, 2, 3, 4};
  return add_twice(3, lowest[0], 1.5, lowest[1], 2.5, lowest[3], 3.5) + add_twice(1, 1, 2.0);
}

static int format(char *out, size_t size, const char *pattern, ...) {
  va_list arguments;
  va_start(arguments, pattern);
  int length = vsnprintf(out, size, pattern, arguments);
  va_end(arguments);
  return length;
}

CASE(formatting_of_every_kind) {
  char line[96], word[4] = "abc";
  format(line, sizeof line, "%5d %llx %s %.3f %e %c %ls", -1, 1ull << 40, word, 2.5, 1e300, 'c', L"w");
  return digest_text(line);
}

struct matrix { int cells[3][3]; };

static struct matrix transposed(struct matrix matrix) {
  struct matrix result;
  for (int i = 0; i < 9; i++) result.cells[i % 3][i / 3] = matrix.cells[i / 3][i % 3];
  return result;
}

CASE(structs_passed_and_returned_by_value) {
  struct matrix matrix = {{{1, 2, 3}, {4, 5, 6}, {7, 8, 9}}};
  matrix = transposed(transposed(transposed(matrix)));
  return digest(&matrix, sizeof matrix) + transposed(matrix).cells[2][input(2)];
}

CASE(rows_walked_as_one_array) {
  int grid[3][4];
  for (int *cell = (int *)grid; cell != (int *)(grid + 3); cell++) *cell = 3;
  return digest(grid, sizeof grid);
}

CASE(over_aligned_locals) {
  char small[3] = "ab";
  _Alignas(64) char line[64];
  _Alignas(256) int page[4] = {1, 2, 3, 4};
  memset(line, 1, sizeof line);
  return digest(line, 64) + last_of(page + 4) + digest_text(small) + (uintptr_t)page % 256;
}

CASE(over_aligned_local_with_a_vla) {
  _Alignas(64) int fixed[4] = {1, 2, 3, 4};
  int varying[input(4)];
  memcpy(varying, fixed, sizeof fixed);
  return last_of(varying + 4) + last_of(fixed + 4);
}

CASE(pointer_aligned_by_arithmetic) {
  char storage[32 + 15];
  char *aligned = (char *)(((uintptr_t)storage + 15) & ~(uintptr_t)15);
  memset(aligned, 5, 32);
  return digest(aligned, 32);
}

CASE(pointer_with_a_tag_in_its_low_bit) {
  int cells[2] = {3, 4};
  uintptr_t tagged = (uintptr_t)&cells[1] | 1;
  return *(int *)(tagged - 1) + *(int *)(tagged & ~(uintptr_t)3);
}

CASE(vlas_that_grow_and_shrink_in_a_loop) {
  int sum = 0;
  for (int round = 0; round < 12; round++) {
    int count = 1 + round * 7 % 13;
    int first[count], second[2 * count];
    for (int i = 0; i < count; i++) first[i] = second[i] = second[count + i] = i;
    sum += last_of(first + count) + sum_between(second, second + 2 * count);
  }
  return sum;
}

CASE(allocas_linked_in_a_loop) {
  struct entry { struct entry *next; int values[3]; } *list = NULL;
  for (int i = 0; i < 6; i++) {
    struct entry *entry = alloca(sizeof *entry);
    *entry = (struct entry){list, {i, i, i}};
    list = entry;
  }
  int sum = 0;
  for (; list; list = list->next) sum += last_of(list->values + 3);
  return sum;
}

CASE(constant_allocas_between_arrays) {
  int above[4] = {1, 2, 3, 4};
  int *first = alloca(16), *second = alloca(16);
  int below[4] = {5, 6, 7, 8};
  memcpy(first, above, 16);
  memcpy(second, below, 16);
  return sum_between(first, first + 4) + sum_between(second, second + 4) + last_of(below + 4);
}

static int with_a_vla(int size) {
  char bytes[size];
  memset(bytes, 6, size);
  return digest(bytes, size);
}

static int with_one_large_array(void) {
  char bytes[300];
  memset(bytes, 7, sizeof bytes);
  return digest(bytes, sizeof bytes);
}

CASE(stack_reused_by_other_frames) {
  return with_a_vla(5) + with_one_large_array() + lowest_in_its_frame() + with_a_vla(200);
}

CASE(arrays_of_blocks_that_may_share_a_slot) {
  int sum = 0;
  for (int i = 0; i < 4; i++) {
    if (i & 1) {
      char small[8] = "small";
      sum += digest(small, sizeof small);
    } else {
      char large[80] = "large";
      sum += digest(large, sizeof large);
    }
  }
  return sum;
}

static int depth_first(const int *parents, int depth) {
  int own[4] = {depth, parents[3], parents[0], depth * 2};
  return depth ? depth_first(own, depth - 1) + last_of(parents + 4) : sum_between(own, own + 4);
}

CASE(recursion_with_an_array_in_each_frame) {
  return depth_first((int[4]){0}, 30);
}
