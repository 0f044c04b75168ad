// Formats lines, splits them into fields and hashes those, all in buffers on the stack.

#include <stdio.h>
#include <string.h>

struct record {
  char fields[4][24];
  int count;
};

static void split(const char *line, struct record *record) {
  record->count = 0;
  while (*line && record->count < 4) {
    char *field = record->fields[record->count++];
    while (*line && *line != ',') *field++ = *line++;
    *field = 0;
    if (*line) line++;
  }
}

static unsigned hash(const char *text) {
  unsigned char block[32] = {0};
  unsigned sum = 2166136261u;
  memcpy(block, text, strlen(text));
  for (int i = 0; i < 32; i++) sum = (sum ^ block[i]) * 16777619u;
  return sum;
}

int run(int lines) {
  unsigned total = 0;
  for (int i = 0; i < lines; i++) {
    char line[96], key[48];
    struct record record;
    snprintf(line, sizeof line, "user%d,%x,city%d,active", i, i * 7919, i % 97);
    split(line, &record);
    strcpy(key, record.fields[0]);
    strcat(key, record.fields[2]);
    total += hash(key);
    for (int field = 0; field < record.count; field++) total ^= hash(record.fields[field]);
  }
  return total;
}
