// Declared arrays and structs, overrun by an index, a loop or a pointer.

#include "stack.h"

struct point { int x, y; };

CASE(index_equal_to_the_length) {
  char flags[10] = {0}; // overruns flags
  int index = input(9 + bad);
  flags[index] = 1; // finds stack-buffer-overflow
  return digest(flags, sizeof flags);
}

CASE(month_counted_from_one) {
  int days[12] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}; // overruns days
  int month = input(12);
  return days[bad ? month : month - 1]; // finds stack-buffer-overflow
}

CASE(not_found_used_as_an_index) {
  int prices[4] = {5, 6, 7, 8}; // overruns prices
  int found = input(-1);
  if (!bad && found < 0) found = 0;
  return prices[found]; // finds stack-buffer-overflow
}

CASE(negative_index_passes_the_check) {
  short slots[8] = {0}; // overruns slots
  int index = input(bad ? -3 : 3);
  if (index < 8) slots[index] = 1; // finds stack-buffer-overflow
  return digest(slots, sizeof slots);
}

CASE(signed_char_as_an_index) {
  int counts[256] = {0}; // overruns counts
  signed char letter = input(0xe9);
  counts[bad ? letter : (unsigned char)letter]++; // finds stack-buffer-overflow
  return digest(counts, sizeof counts);
}

CASE(write_far_past_the_end) {
  int table[16] = {0}; // overruns table
  int hash = input(100);
  table[bad ? hash : hash % 16] = 1; // finds stack-buffer-overflow
  return digest(table, sizeof table);
}

CASE(read_far_before_the_start) {
  double samples[8] = {1, 2, 3}; // overruns samples
  int delay = input(bad ? 40 : 2);
  return samples[4 - delay] > 0; // finds stack-buffer-overflow
}

CASE(constant_index_past_the_end) {
  int corners[4] = {1, 2, 3, 4}; // overruns corners
  if (bad) corners[4] = 5; // finds stack-buffer-overflow
  return digest(corners, sizeof corners);
}

CASE(newline_stripped_from_an_empty_line) {
  char line[32] = ""; // overruns line
  int length = strlen(line);
  if (bad || length > 0) line[length - 1] = 0; // finds stack-buffer-overflow
  return digest_text(line);
}

CASE(terminator_after_a_full_read) {
  char reply[16]; // overruns reply
  int received = sizeof reply - !bad;
  memset(reply, 'r', received);
  reply[received] = 0; // finds stack-buffer-overflow
  return digest(reply, 15);
}

CASE(field_of_the_element_past_the_end) {
  struct point path[3] = {{0}}; // overruns path
  int last = input(2 + bad);
  path[last].y = 4; // finds stack-buffer-overflow
  return digest(path, sizeof path);
}

CASE(row_and_column_swapped) {
  float grid[2][5] = {{0}}; // overruns grid
  int row = input(1), column = input(3);
  grid[bad ? column : row][bad ? row : column] = 1; // finds stack-buffer-overflow
  return digest(grid, sizeof grid);
}

CASE(loop_with_less_or_equal) {
  int squares[10]; // overruns squares
  int last = 9 + bad;
  for (int i = 0; i <= last; i++)
    squares[i] = i * i; // finds stack-buffer-overflow
  return digest(squares, sizeof squares);
}

CASE(loop_bounded_by_bytes) {
  int64_t totals[4] = {1, 2, 3, 4}; // overruns totals
  int count = bad ? sizeof totals : COUNT(totals);
  int64_t sum = 0;
  for (int i = 0; i < count; i++)
    sum ^= totals[i]; // finds stack-buffer-overflow
  return sum;
}

CASE(loop_that_counts_down_too_far) {
  uint16_t levels[6]; // overruns levels
  for (int i = 5; i >= -bad; i--)
    levels[i] = 0xffff; // finds stack-buffer-overflow
  return digest(levels, sizeof levels);
}

CASE(bubble_sort_compares_past_the_end) {
  int values[5] = {4, 1, 3, 5, 2}; // overruns values
  int swaps = 0;
  for (int i = 0; i < 4 + bad; i++)
    swaps += values[i] > values[i + 1]; // finds stack-buffer-overflow
  return swaps;
}

CASE(insertion_sort_with_no_lower_bound) {
  int values[4] = {3, 5, 7, 1}; // overruns values
  int moving = values[3], i = 3;
  while ((bad || i > 0) && values[i - 1] > moving) { // finds stack-buffer-overflow
    values[i] = values[i - 1];
    i--;
  }
  return i;
}

CASE(stride_that_steps_over_the_end) {
  uint8_t pixels[10] = {0}; // overruns pixels
  for (int i = 0; i + (bad ? 0 : 2) < 10; i += 3)
    pixels[i + 2] = 255; // finds stack-buffer-overflow
  return digest(pixels, sizeof pixels);
}

CASE(pointer_walk_that_includes_the_end) {
  int items[8]; // overruns items
  int *last = items + 7 + bad;
  for (int *item = items; item <= last; item++)
    *item = 0; // finds stack-buffer-overflow
  return digest(items, sizeof items);
}

CASE(digits_written_backwards_past_the_start) {
  char digits[6]; // overruns digits
  char *cursor = digits + sizeof digits;
  for (int value = input(bad ? 1234567 : 123456); value; value /= 10)
    *--cursor = '0' + value % 10; // finds stack-buffer-overflow
  return digest(digits, sizeof digits);
}

CASE(search_with_no_sentinel) {
  char word[4] = {'a', 'b', 'c', bad ? 'd' : ' '}; // overruns word
  const char *cursor = word;
  while (*cursor != ' ') cursor++; // finds stack-buffer-overflow
  return cursor - word;
}

CASE(pointer_set_before_the_buffer) {
  char data[40] = {0}; // overruns data
  char *start = data - 8 * bad;
  for (int i = 0; i < 20; i++)
    start[i] = 'x'; // finds stack-buffer-overflow
  return digest(data, sizeof data);
}

CASE(pop_from_an_empty_stack) {
  double operands[4] = {1}; // overruns operands
  double *top = operands + 2 - bad;
  double right = *--top;
  double left = *--top; // finds stack-buffer-overflow
  return left > right;
}

CASE(word_that_straddles_the_end) {
  uint8_t packet[10] = {0}; // overruns packet
  int offset = input(6 + 2 * bad);
  return *(uint32_t *)(packet + offset); // finds stack-buffer-overflow
}

CASE(struct_cast_to_a_larger_one) {
  struct point3 { int x, y, z; } whole = {1, 2, 3};
  struct point flat = {1, 2}; // overruns flat
  struct point3 *point = bad ? (struct point3 *)&flat : &whole;
  point->z = 9; // finds stack-buffer-overflow
  return digest(&flat, sizeof flat) + whole.z;
}

CASE(last_field_runs_out_of_its_struct) {
  struct { int length; char text[8]; } message = {0}; // overruns message
  int length = 8 + bad;
  for (int i = 0; i < length; i++)
    message.text[i] = 'm'; // finds stack-buffer-overflow
  return digest(&message, sizeof message);
}

CASE(write_into_the_next_array) {
  int above[4] = {0};
  int middle[4] = {0}; // overruns middle
  int below[4] = {0};
  middle[input(3 + bad)] = 1; // finds stack-buffer-overflow
  return digest(above, 16) + digest(middle, 16) + digest(below, 16);
}

CASE(read_from_the_previous_array) {
  char above[16] = "above";
  char middle[16] = "middle"; // overruns middle
  char below[16] = "below";
  int letter = middle[input(-bad)]; // finds stack-buffer-overflow
  return letter + digest_text(above) + digest_text(below);
}

CASE(jump_into_the_middle_of_the_next_array) {
  char secret[64] = "secret";
  char public[64] = "public"; // overruns public
  int letter = public[input(bad ? 100 : 3)]; // finds stack-buffer-overflow
  return letter + digest_text(secret);
}

CASE(walk_into_the_next_array) {
  short above[8] = {0};
  short middle[8] = {0}; // overruns middle
  short below[8] = {0};
  short *cursor = middle;
  for (int left = 8 + 2 * bad; left > 0; left--)
    *cursor++ = 7; // finds stack-buffer-overflow
  return digest(above, 16) + digest(middle, 16) + digest(below, 16);
}

CASE(array_of_an_inner_block) {
  int result = 0;
  if (input(1)) {
    const char *names[3] = {"a", "b", "c"}; // overruns names
    names[input(2 + bad)] = "d"; // finds stack-buffer-overflow
    result = digest_text(names[2]);
  }
  return result;
}
