// Declared variables, overrun by libc's memory, string and formatting functions.

#include "stack.h"

static const char LONG_TEXT[] = "The quick brown fox jumps over the lazy dog, and then does it again";

struct header { int kind, length, check; };

CASE(memcpy_one_byte_too_many) {
  char copy[20]; // overruns copy
  memcpy(copy, LONG_TEXT, 20 + bad); // finds stack-buffer-overflow
  return digest(copy, sizeof copy);
}

CASE(memcpy_of_the_size_of_the_source) {
  int source[100] = {1};
  int target[50]; // overruns target
  memcpy(target, source, bad ? sizeof source : sizeof target); // finds stack-buffer-overflow
  return digest(target, sizeof target);
}

CASE(memcpy_of_the_size_of_the_target) {
  char source[24] = "heartbeat"; // overruns source
  char target[64] = "";
  memcpy(target, source, bad ? sizeof target : sizeof source); // finds stack-buffer-overflow
  return digest_text(target);
}

CASE(memcpy_of_a_constant_size) {
  uint8_t address[6] = {0}; // overruns address
  if (bad) memcpy(address, LONG_TEXT, 8); // finds stack-buffer-overflow
  return digest(address, sizeof address);
}

CASE(memcpy_at_an_offset) {
  char packet[32] = ""; // overruns packet
  int used = input(20);
  memcpy(packet + used, LONG_TEXT, bad ? 16 : 12); // finds stack-buffer-overflow
  return digest(packet, sizeof packet);
}

CASE(memcpy_to_before_the_start) {
  char line[32] = ""; // overruns line
  int margin = input(bad ? -4 : 0);
  memcpy(line + margin, LONG_TEXT, 16 + margin); // finds stack-buffer-overflow
  return digest(line, sizeof line);
}

CASE(memcpy_into_a_struct) {
  struct header header; // overruns header
  memcpy(&header, LONG_TEXT, input(bad ? 16 : 12)); // finds stack-buffer-overflow
  return header.kind;
}

CASE(struct_assigned_past_the_end) {
  struct header one = {1, 2, 3};
  struct header queue[2] = {{0}}; // overruns queue
  queue[input(1 + bad)] = one; // finds stack-buffer-overflow
  return digest(queue, sizeof queue);
}

CASE(memset_scaled_twice) {
  int counts[8]; // overruns counts
  memset(counts, 0, sizeof counts * (bad ? sizeof(int) : 1)); // finds stack-buffer-overflow
  return digest(counts, sizeof counts);
}

CASE(memset_into_the_next_array) {
  char above[16] = "above";
  char middle[16]; // overruns middle
  char below[16] = "below";
  memset(middle, '-', 16 + bad); // finds stack-buffer-overflow
  return digest(above, 16) + digest(middle, 16) + digest(below, 16);
}

CASE(memmove_to_insert_in_a_full_array) {
  int sorted[6] = {1, 2, 4, 5, 6, 7}; // overruns sorted
  memmove(sorted + 3, sorted + 2, (3 + bad) * sizeof(int)); // finds stack-buffer-overflow
  return digest(sorted, sizeof sorted);
}

CASE(memmove_to_remove_reads_past_the_end) {
  int64_t queue[5] = {1, 2, 3, 4, 5}; // overruns queue
  memmove(queue, queue + 1, (4 + bad) * sizeof queue[0]); // finds stack-buffer-overflow
  return digest(queue, sizeof queue);
}

CASE(memmove_from_before_the_start) {
  char window[16] = "window"; // overruns window
  char out[16] = "";
  int distance = input(bad ? 9 : 6);
  memmove(out, window + 6 - distance, distance); // finds stack-buffer-overflow
  return digest_text(out);
}

CASE(memcmp_longer_than_the_buffer) {
  char magic[4] = {'T', 'h', 'e', ' '}; // overruns magic
  return !memcmp(magic, LONG_TEXT, bad ? 8 : 4); // finds stack-buffer-overflow
}

CASE(memchr_longer_than_the_buffer) {
  char chunk[12] = "no newline"; // overruns chunk
  return !memchr(chunk, '\n', bad ? 24 : 12); // finds stack-buffer-overflow
}

CASE(strcpy_with_no_room_for_the_nul) {
  char name[5]; // overruns name
  strcpy(name, bad ? "hello" : "hell"); // finds stack-buffer-overflow
  return digest(name, sizeof name);
}

CASE(strcpy_of_a_long_string) {
  char name[16]; // overruns name
  strcpy(name, bad ? LONG_TEXT : "short"); // finds stack-buffer-overflow
  return digest(name, 5);
}

CASE(strcpy_into_the_next_array) {
  char role[8] = "guest";
  char user[8]; // overruns user
  strcpy(user, bad ? "12345678root" : "1234567"); // finds stack-buffer-overflow
  return digest_text(role) + digest(user, sizeof user);
}

CASE(strcpy_to_before_the_start) {
  char path[32] = ""; // overruns path
  strcpy(path - 2 * bad, input(1) ? "./file" : ""); // finds stack-buffer-overflow
  return digest_text(path);
}

CASE(strcat_of_one_part_too_many) {
  char path[16] = "/usr/share/"; // overruns path
  strcat(path, bad ? "fonts" : "font"); // finds stack-buffer-overflow
  return digest(path, sizeof path);
}

CASE(strncat_given_the_whole_size) {
  char title[12] = "Re: "; // overruns title
  strncat(title, LONG_TEXT, bad ? sizeof title : sizeof title - 5); // finds stack-buffer-overflow
  return digest(title, sizeof title);
}

CASE(strncpy_given_the_length_of_the_source) {
  char label[10]; // overruns label
  strncpy(label, LONG_TEXT, bad ? strlen(LONG_TEXT) : sizeof label); // finds stack-buffer-overflow
  return digest(label, sizeof label);
}

CASE(strncpy_pads_past_the_end) {
  char field[10]; // overruns field
  strncpy(field, "ab", bad ? 16 : 10); // finds stack-buffer-overflow
  return digest(field, sizeof field);
}

CASE(strlen_after_strncpy_left_no_nul) {
  char prefix[8]; // overruns prefix
  strncpy(prefix, LONG_TEXT, sizeof prefix);
  if (!bad) prefix[7] = 0;
  return strlen(prefix); // finds stack-buffer-overflow
}

CASE(strcpy_from_a_buffer_with_no_nul) {
  char code[3] = {'E', 'U', bad ? 'R' : 0}; // overruns code
  char copy[200];
  strcpy(copy, code); // finds stack-buffer-overflow
  return digest(copy, 2);
}

CASE(sprintf_of_a_wide_number) {
  char number[4]; // overruns number
  sprintf(number, "%d", bad ? -100 : 100); // finds stack-buffer-overflow
  return digest(number, sizeof number);
}

CASE(sprintf_of_a_long_string) {
  char message[32]; // overruns message
  sprintf(message, "error: %s", bad ? LONG_TEXT : "none"); // finds stack-buffer-overflow
  return digest(message, 11);
}

CASE(snprintf_given_the_wrong_size) {
  char large[64] = "";
  char small[16]; // overruns small
  snprintf(small, bad ? sizeof large : sizeof small, "%s", LONG_TEXT); // finds stack-buffer-overflow
  return digest(small, sizeof small) + digest_text(large);
}

CASE(snprintf_appends_with_the_whole_size) {
  char list[16]; // overruns list
  int used = snprintf(list, sizeof list, "%s, ", "first one");
  snprintf(list + used, sizeof list - (bad ? 0 : used), "%s", "second"); // finds stack-buffer-overflow
  return digest(list, sizeof list);
}

CASE(snprintf_reads_a_buffer_with_no_nul) {
  char tag[4] = {'R', 'I', 'F', bad ? 'F' : 0}; // overruns tag
  char line[100];
  return snprintf(line, sizeof line, "tag %s", tag); // finds stack-buffer-overflow
}

CASE(sscanf_with_no_width) {
  char word[6]; // overruns word
  sscanf("abcdefghi jk", bad ? "%s" : "%5s", word); // finds stack-buffer-overflow
  return digest(word, sizeof word);
}

CASE(sscanf_of_an_int_into_a_short) {
  short port = 0; // overruns port
  sscanf("8080", bad ? "%d" : "%hd", &port); // finds stack-buffer-overflow
  return port;
}

CASE(wcscpy_with_no_room_for_the_nul) {
  wchar_t name[5]; // overruns name
  wcscpy(name, bad ? L"hello" : L"hell"); // finds stack-buffer-overflow
  return digest(name, sizeof name);
}

CASE(wcsncpy_given_bytes) {
  wchar_t label[8]; // overruns label
  wcsncpy(label, L"label", bad ? sizeof label : COUNT(label)); // finds stack-buffer-overflow
  return digest(label, sizeof label);
}

CASE(wcscat_of_one_part_too_many) {
  wchar_t path[8] = L"C:\\"; // overruns path
  wcscat(path, bad ? L"Windows" : L"Temp"); // finds stack-buffer-overflow
  return digest(path, sizeof path);
}

CASE(wcslen_of_a_buffer_with_no_nul) {
  wchar_t text[3] = {L'a', L'b', bad ? L'c' : 0}; // overruns text
  return wcslen(text); // finds stack-buffer-overflow
}

CASE(wmemset_given_bytes) {
  wchar_t rule[10]; // overruns rule
  wmemset(rule, L'-', bad ? sizeof rule : COUNT(rule)); // finds stack-buffer-overflow
  return digest(rule, sizeof rule);
}

CASE(swprintf_given_bytes) {
  wchar_t line[6]; // overruns line
  swprintf(line, bad ? sizeof line : COUNT(line), L"%d", bad ? 12345678 : 12345); // finds stack-buffer-overflow
  return digest(line, sizeof line);
}
