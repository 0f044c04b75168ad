// Correct uses of libc on locals, and pointers that leave their array and come back.

#include "stack.h"
#include <ctype.h>

struct pair { int key; char name[9]; };

static int by_key(const void *left, const void *right) {
  return ((const struct pair *)left)->key - ((const struct pair *)right)->key;
}

CASE(qsort_and_bsearch_with_a_callback) {
  struct pair wanted = {7}, pairs[11];
  for (int i = 0; i < 11; i++) pairs[i] = (struct pair){i * 5 % 11, {'a' + i}};
  qsort(pairs, 11, sizeof pairs[0], by_key);
  struct pair *found = bsearch(&wanted, pairs, 11, sizeof pairs[0], by_key);
  return digest_text(found->name);
}

CASE(strtok_over_two_buffers) {
  char above[16] = "a,bc,,def,ghijk", below[16] = "one two three 4";
  int sum = 0;
  for (char *word = strtok(above, ","); word; word = strtok(NULL, ",")) sum += digest_text(word);
  char *rest;
  for (char *word = strtok_r(below, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
    sum += digest_text(word);
  return sum;
}

CASE(sscanf_into_exact_variables) {
  char text[24] = "12 345 word 2.5 xyz", word[5], letters[3];
  signed char tiny;
  short small;
  double real;
  int used;
  sscanf(text, "%hhd %hd %4s %lf %3c%n", &tiny, &small, word, &real, letters, &used);
  return tiny + small + digest_text(word) + real + digest(letters, 3) + used;
}

CASE(strtol_with_an_end_pointer) {
  char text[8] = "123 456", *end;
  int first = strtol(text, &end, 10), second = strtod(end, &end);
  return first + second + *end + end[-1];
}

CASE(buffers_with_no_nul_and_bounded_functions) {
  char above[4], below[5], line[16] = "";
  strncpy(above, "RIFF and more", sizeof above);
  strncpy(below, "RIFFS", sizeof below);
  strncat(line, above, sizeof above);
  int same = !strncmp(above, below, input(4)) + !memcmp(above, below, input(4));
  return same + strnlen(below, sizeof below) + !memchr(above, 0, sizeof above) + digest_text(line);
}

CASE(buffer_with_no_nul_and_a_precision) {
  char tag[4] = {'W', 'A', 'V', 'E'}, line[16];
  snprintf(line, sizeof line, "%.*s %.4s", (int)sizeof tag, tag, tag);
  return digest_text(line);
}

CASE(bounds_larger_than_a_terminated_string) {
  char word[3] = "ab", copy[40];
  strncpy(copy, word, sizeof copy);
  int sum = strnlen(word, input(100)) + !strncmp(word, "abcdefgh", input(100));
  return sum + ((char *)memchr(word, 'b', input(100)) - word) + digest(copy, sizeof copy);
}

CASE(searches_of_strings_at_every_alignment) {
  char one[1] = "", two[2] = "a", three[3] = "ab", five[5] = "abcd", seven[7] = "abcdef";
  char nine[9] = "abcdefgh", copy[9];
  char *all[] = {one, two, three, five, seven, nine};
  int sum = 0;
  for (int i = 0; i < COUNT(all); i++) {
    sum += strlen(all[i]) + !strchr(all[i], 'z') + !strrchr(all[i], 'a') + !strstr(all[i], "cde");
    sum += strcspn(all[i], "z") + strspn(all[i], "ab") + !strcmp(all[i], nine);
    sum += stpcpy(copy, all[i]) - copy;
  }
  return sum;
}

CASE(copies_at_every_alignment_and_length) {
  char from[67], to[67];
  for (int i = 0; i < 67; i++) from[i] = to[i] = i;
  for (int skipped = 0; skipped <= 67; skipped++) {
    memcpy(to + skipped, from, 67 - skipped);
    memcpy(to, from + skipped, 67 - skipped);
    memmove(from + skipped, from, 67 - skipped);
    memmove(to, to + skipped, 67 - skipped);
    memset(from + skipped, skipped, 67 - skipped);
  }
  return digest(from, 67) + digest(to, 67);
}

CASE(snprintf_that_measures_and_truncates) {
  int length = snprintf(NULL, 0, "%s %d", "answer", input(42));
  char exact[length + 1], cut[4], least[1];
  snprintf(exact, sizeof exact, "%s %d", "answer", 42);
  snprintf(cut, sizeof cut, "%s", exact);
  snprintf(least, sizeof least, "%s", exact);
  return digest_text(exact) + digest_text(cut) + least[0];
}

CASE(wide_strings_that_just_fit) {
  wchar_t above[4], below[4], joined[7];
  char narrow[7];
  wcscpy(above, L"abc");
  swprintf(below, COUNT(below), L"%d", 123);
  wcscat(wcscpy(joined, above), below);
  return wcstombs(narrow, joined, sizeof narrow) + digest_text(narrow) + wcslen(joined);
}

CASE(small_buffer_moved_to_the_heap) {
  char small[16], *begin = small, *cursor = small, *end = small + sizeof small;
  for (int i = 0; i < 100; i++) {
    if (cursor == end) {
      size_t size = end - begin;
      char *larger = memcpy(malloc(2 * size), begin, size);
      cursor = larger + (cursor - begin);
      if (begin != small) free(begin);
      begin = larger;
      end = larger + 2 * size;
    }
    *cursor++ = i;
  }
  int result = digest(begin, 100);
  free(begin);
  return result;
}

CASE(pointer_rebased_by_the_distance_between_buffers) {
  char small[16] = "small buffer", other[16], *heap = malloc(16);
  char *cursor = small + 6;
  memcpy(heap, small, 16);
  cursor += heap - small;
  int sum = *cursor;
  memcpy(other, heap, 16);
  cursor += other - heap;
  free(heap);
  return sum + cursor[1];
}

CASE(one_array_reached_by_its_distance_from_another) {
  char from[16] = "fifteen letters", to[16];
  ptrdiff_t distance = to - from;
  for (char *cursor = from; cursor != from + 16; cursor++) cursor[distance] = *cursor;
  return digest_text(to);
}

static int dot_from_one(int count, const int *left, const int *right) {
  --left;
  --right;
  int sum = 0;
  for (int i = 1; i <= count; i++) sum += left[i] * right[i];
  return sum;
}

CASE(arrays_counted_from_one_in_a_callee) {
  int above[4] = {1, 2, 3, 4}, below[4] = {5, 6, 7, 8};
  return dot_from_one(4, above, below);
}

static int largest_from_one(const int *heap, int count) {
  int largest = heap[1];
  for (int i = 2; i <= count; i++) largest = heap[i] > largest ? heap[i] : largest;
  return largest;
}

CASE(arrays_counted_from_one_by_the_caller) {
  int above[4] = {1, 2, 3, 4}, below[4] = {5, 6, 7, 8};
  int *shifted = above - 1;
  return shifted[1] + shifted[4] + largest_from_one(above - 1, 4) + largest_from_one(below - 1, 4);
}

CASE(pointer_that_starts_before_its_array) {
  char above[16], below[16];
  char *first = above - 1, *second = below - 1;
  for (int i = 0; i < 16; i++) *++first = *++second = i;
  return digest(above, 16) + digest(below, 16);
}

CASE(table_indexed_from_its_middle) {
  char table[256], other[16] = "other";
  for (int letter = -128; letter < 128; letter++) (table + 128)[letter] = letter & 7;
  signed char low = input(-128), high = input(127);
  return (table + 128)[low] + (table + 128)[high] + digest_text(other);
}

static const char NAMES[4][4] = {"one", "two", "six", "ten"};
static int tallies[26], totals[26];

CASE(indexes_with_a_constant_taken_off) {
  int counts[26] = {0}, year = input(2003), by_year[4] = {1, 2, 3, 4};
  for (const char *letter = "azby"; *letter; letter++) {
    counts[*letter - 'a']++;
    tallies[*letter - 'a']++;
    (totals - 'a')[*letter] += isalpha(*letter) != 0;
  }
  int sum = by_year[year - 2000] + digest_text(NAMES[year - 2000]);
  return sum + digest(counts, sizeof counts) + tallies[25] + totals[0];
}

static short upper[8] = {1, 2, 3, 4, 5, 6, 7, 8}, lower[8] = {8, 7, 6, 5, 4, 3, 2, 1};

static int sum_backwards(const short *end, int count) {
  int sum = 0;
  while (count--) sum += *--end;
  return sum;
}

CASE(end_pointers_of_neighbouring_statics) {
  const short *end = upper + 8;
  upper[input(0)] = lower[input(0)] = 9;
  return end[-input(1)] + sum_backwards(upper + 8, 8) + sum_backwards(lower + 8, 8);
}

CASE(loop_unrolled_with_a_switch) {
  char from[13] = "twelve bytes", to[13], *source = from, *target = to;
  int count = input(13), rounds = (count + 3) / 4;
  switch (count % 4) {
  case 0: do { *target++ = *source++;
  case 3:      *target++ = *source++;
  case 2:      *target++ = *source++;
  case 1:      *target++ = *source++;
          } while (--rounds > 0);
  }
  return digest_text(to) + target[-2];
}
