// Blocks from `alloca`, which have no name, and arrays of variable length.

#include "stack.h"

CASE(constant_alloca_indexed_past_the_end) {
  char *block = alloca(10);
  block[input(9 + bad)] = 1; // finds stack-buffer-overflow
  return block[9];
}

CASE(constant_alloca_sized_in_bytes) {
  int *items = alloca(16);
  int count = bad ? 16 : 4;
  for (int i = 0; i < count; i++)
    items[i] = i; // finds stack-buffer-overflow
  return digest(items, 16);
}

CASE(constant_alloca_read_before_the_start) {
  char *block = alloca(32);
  memset(block, 1, 32);
  return block[input(-bad)]; // finds stack-buffer-overflow
}

CASE(memcpy_into_a_constant_alloca) {
  int64_t source[10] = {1};
  int64_t *target = alloca(5 * sizeof(int64_t));
  memcpy(target, source, (bad ? 10 : 5) * sizeof(int64_t)); // finds stack-buffer-overflow
  return digest(target, 40);
}

CASE(strcpy_into_the_next_constant_alloca) {
  char *first = alloca(16);
  char *second = alloca(16);
  strcpy(first, "first");
  strcpy(second, bad ? "more than sixteen bytes" : "second"); // finds stack-buffer-overflow
  return digest_text(first) + digest(second, 6);
}

CASE(alloca_of_strlen_with_no_room_for_the_nul) {
  const char *text = input(1) ? "some text" : "";
  char *copy = alloca(strlen(text) + !bad);
  strcpy(copy, text); // finds stack-buffer-overflow
  return digest(copy, 9);
}

CASE(alloca_of_a_count_without_the_element_size) {
  int count = input(12);
  int *items = alloca(bad ? count : count * sizeof(int));
  for (int i = 0; i < count; i++)
    items[i] = 100; // finds stack-buffer-overflow
  return digest(items, 12);
}

CASE(alloca_read_past_an_aligned_end) {
  int size = input(32);
  char *block = alloca(size);
  memset(block, 2, size);
  return block[size - 1 + bad]; // finds stack-buffer-overflow
}

CASE(alloca_written_before_the_start) {
  int size = input(24);
  char *block = alloca(size);
  char *start = block - 8 * bad;
  memset(start, 3, size); // finds stack-buffer-overflow
  return digest(block, 8);
}

CASE(wcscpy_into_an_alloca_sized_in_characters) {
  const wchar_t *text = L"wide text";
  size_t count = wcslen(text) + 1;
  wchar_t *copy = alloca(bad ? count : count * sizeof(wchar_t));
  wcscpy(copy, text); // finds stack-buffer-overflow
  return digest(copy, 8);
}

CASE(snprintf_into_a_short_alloca) {
  int size = input(12);
  char *line = alloca(size);
  snprintf(line, bad ? 2 * size : size, "%s=%d", "timeout", 1000000); // finds stack-buffer-overflow
  return digest(line, size);
}

static void negate(short *samples, int count) {
  while (count--)
    *samples++ = -1; // finds stack-buffer-overflow
}

CASE(alloca_overrun_by_a_callee) {
  int count = input(8);
  short *other = alloca(count * sizeof(short));
  short *samples = alloca(count * sizeof(short));
  other[0] = 1;
  negate(samples, count + bad);
  return other[0] + samples[0];
}

CASE(vla_loop_with_less_or_equal) {
  int count = input(7);
  int table[count + !bad]; // overruns table
  for (int i = 0; i <= count; i++)
    table[i] = 50 + i; // finds stack-buffer-overflow
  return table[3];
}

CASE(vla_read_before_the_start) {
  int count = input(4);
  double sums[count]; // overruns sums
  sums[0] = 1;
  for (int i = !bad; i < count; i++)
    sums[i] = sums[i - 1] + i; // finds stack-buffer-overflow
  return sums[3] > 0;
}

CASE(sprintf_into_a_vla_with_no_room_for_the_nul) {
  int length = snprintf(NULL, 0, "%d items", 42);
  char text[length + !bad]; // overruns text
  sprintf(text, "%d items", 42); // finds stack-buffer-overflow
  return digest(text, length);
}

CASE(vla_of_two_dimensions) {
  int rows = input(3), columns = input(4);
  int matrix[rows][columns]; // overruns matrix
  memset(matrix, 0, sizeof matrix);
  matrix[rows - 1 + bad][1] = 1; // finds stack-buffer-overflow
  return digest(matrix, sizeof matrix);
}

CASE(vla_that_shrinks_in_a_loop) {
  int result = 0;
  for (int size = 40; size >= 20 - 10 * bad; size -= 10) {
    char scratch[size]; // overruns scratch
    memset(scratch, 4, input(20)); // finds stack-buffer-overflow
    result += scratch[0];
  }
  return result;
}
