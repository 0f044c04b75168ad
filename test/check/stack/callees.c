// A caller's variable, overrun through a pointer in a function that it calls.

#include "stack.h"

static void fill(int *items, int count) {
  for (int i = 0; i < count; i++)
    items[i] = i; // finds stack-buffer-overflow
}

CASE(callee_given_too_large_a_count) {
  int items[6]; // overruns items
  fill(items, 6 + bad);
  return digest(items, sizeof items);
}

static double mean(const double *values, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++)
    sum += values[i]; // finds stack-buffer-overflow
  return sum / count;
}

CASE(callee_reads_with_the_other_length) {
  double longer[6] = {1, 2, 3, 4, 5, 6};
  double shorter[4] = {1, 2, 3, 4}; // overruns shorter
  return mean(shorter, bad ? COUNT(longer) : COUNT(shorter)) > longer[0];
}

static void to_hex(char *out, const uint8_t *bytes, int count) {
  for (int i = 0; i < count; i++) {
    *out++ = "0123456789abcdef"[bytes[i] >> 4];
    *out++ = "0123456789abcdef"[bytes[i] & 15];
  }
  *out = 0; // finds stack-buffer-overflow
}

CASE(hex_with_no_room_for_the_nul) {
  uint8_t hash[8] = {1, 2, 3, 4, 5, 6, 7, 8};
  char hex[16]; // overruns hex
  to_hex(hex, hash, 7 + bad);
  return digest(hex, 14);
}

static void trim(char *text, int is_careless) {
  char *end = text + strlen(text);
  while ((is_careless || end > text) && end[-1] == ' ') end--; // finds stack-buffer-overflow
  *end = 0;
}

CASE(trim_of_only_spaces) {
  char blank[8] = "   "; // overruns blank
  trim(blank, bad);
  return digest_text(blank);
}

static void read_size(int64_t *size) {
  *size = 4096; // finds stack-buffer-overflow
}

CASE(out_parameter_of_a_narrower_type) {
  int64_t wide = 0;
  int32_t narrow = 0; // overruns narrow
  read_size(bad ? (int64_t *)&narrow : &wide);
  return wide + narrow;
}

static void open_pair(int *ends) {
  ends[0] = 3;
  ends[1] = 4; // finds stack-buffer-overflow
}

CASE(scalar_passed_for_an_array) {
  int pair[2] = {0};
  int single = 0; // overruns single
  open_pair(bad ? &single : pair);
  return single + pair[1];
}

struct writer { uint8_t *bytes; int used; };

static void put_byte(struct writer *writer, int value) {
  writer->bytes[writer->used++] = value; // finds stack-buffer-overflow
}

static void put_varint(struct writer *writer, unsigned value) {
  for (; value > 127; value >>= 7) put_byte(writer, value | 128);
  put_byte(writer, value);
}

CASE(pointer_kept_in_a_struct) {
  uint8_t encoded[4]; // overruns encoded
  struct writer writer = {encoded, 0};
  put_varint(&writer, bad ? 0xffffffff : 0xfffffff);
  return digest(encoded, sizeof encoded);
}

static char *output;

static void emit(char letter) {
  *output++ = letter; // finds stack-buffer-overflow
}

CASE(pointer_kept_in_a_global) {
  char page[12]; // overruns page
  output = page;
  for (int left = 12 + bad; left > 0; left--) emit('p');
  return digest(page, sizeof page);
}

static void descend(int *path, int depth, int limit) {
  if (depth == limit) return;
  path[depth] = depth; // finds stack-buffer-overflow
  descend(path, depth + 1, limit);
}

CASE(recursion_deeper_than_its_path) {
  int path[5]; // overruns path
  descend(path, 0, 5 + bad);
  return digest(path, sizeof path);
}

static void record(void *context, int index) {
  ((short *)context)[index] = 1; // finds stack-buffer-overflow
}

static void each(int count, void (*visit)(void *, int), void *context) {
  for (int i = 0; i < count; i++) visit(context, i);
}

CASE(context_of_a_callback) {
  short seen[7]; // overruns seen
  each(7 + bad, record, seen);
  return digest(seen, sizeof seen);
}

static void prepend_length(uint8_t *payload, int length) {
  payload[-1] = length; // finds stack-buffer-overflow
}

CASE(header_with_no_headroom) {
  uint8_t frame[24] = {0}; // overruns frame
  prepend_length(frame + !bad, 23);
  return digest(frame, sizeof frame);
}

static int *element(int *items, int index) { return items + index; }

CASE(pointer_returned_by_a_callee) {
  int cells[9] = {0}; // overruns cells
  *element(cells, bad ? 11 : 8) = 1; // finds stack-buffer-overflow
  return digest(cells, sizeof cells);
}

static int count_letters(const char *text) {
  char upper[8]; // overruns upper
  int length = 0;
  for (; text[length]; length++)
    upper[length] = text[length] & ~32; // finds stack-buffer-overflow
  return length + upper[0];
}

CASE(array_of_a_function_that_calls_nothing) {
  return count_letters(bad ? "overflows" : "fits");
}

struct colour { uint8_t channels[12]; };

static int channel(struct colour colour, int index) { // overruns colour
  return colour.channels[index]; // finds stack-buffer-overflow
}

CASE(struct_passed_by_value) {
  struct colour red = {{255}};
  return channel(red, 11 + bad);
}
