// Static arrays, of a file and of a function.

#include "stack.h"

static int histogram[10]; // overruns histogram

CASE(static_indexed_past_the_end) {
  int percent = input(99 + bad);
  histogram[percent / 10]++; // finds stack-buffer-overflow
  return digest(histogram, sizeof histogram);
}

static const short POWERS[5] = {1, 10, 100, 1000, 10000}; // overruns POWERS

CASE(constant_table_read_past_the_end) {
  int sum = 0;
  for (int i = 0; i < 5 + bad; i++)
    sum += POWERS[i]; // finds stack-buffer-overflow
  return sum;
}

int history[4] = {1, 2, 3, 4}; // overruns history

CASE(global_read_before_the_start) {
  int newest = input(0);
  return history[bad ? newest - 1 : (newest + 3) % 4]; // finds stack-buffer-overflow
}

CASE(strcpy_into_a_static_of_a_function) {
  static char cached[12]; // overruns cached
  strcpy(cached, bad ? "a longer host name" : "localhost"); // finds stack-buffer-overflow
  return digest(cached, sizeof cached);
}

static char received[16], sent[16]; // overruns received

CASE(memset_into_the_next_static) {
  memset(received, 1, 16 + 4 * bad); // finds stack-buffer-overflow
  return digest(received, sizeof received) + digest(sent, sizeof sent);
}
