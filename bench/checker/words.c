// Counts made-up words in a hash table, sorts them, and measures how far neighbours differ. So it
// allocates, follows pointers, handles strings and loops over arrays, as ordinary C does.

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { BUCKETS = 1 << 14, LONGEST = 24, VOCABULARY = 20000 };

typedef struct Entry {
  struct Entry *next;
  char *word;
  uint32_t count;
} Entry;

typedef struct {
  Entry **buckets;
  Entry **entries;
  size_t length, capacity;
} Table;

static uint32_t next_random(uint32_t *state) {
  *state = *state * 1664525 + 1013904223;
  return *state >> 8;
}

static void spell(char *word, uint32_t number) {
  int length = 4 + next_random(&number) % (LONGEST - 4);
  for (int at = 0; at < length; at++) word[at] = 'a' + next_random(&number) % 26;
  word[length] = 0;
}

static uint32_t hash(const char *word) {
  uint32_t value = 0;
  while (*word) value = value * 33 + *word++;
  return value;
}

static Entry *entry_for(Table *table, const char *word) {
  Entry **link = &table->buckets[hash(word) % BUCKETS];
  while (*link && strcmp((*link)->word, word) != 0) link = &(*link)->next;
  if (*link) return *link;

  if (table->length == table->capacity) {
    table->capacity = table->capacity * 2 + 8;
    table->entries = realloc(table->entries, table->capacity * sizeof *table->entries);
  }
  *link = calloc(1, sizeof **link);
  (*link)->word = strdup(word);
  return table->entries[table->length++] = *link;
}

static int by_word(const void *a, const void *b) {
  return strcmp((*(Entry *const *)a)->word, (*(Entry *const *)b)->word);
}

static int least(int a, int b) { return a < b ? a : b; }

static int edit_distance(const char *from, const char *to) {
  int length = strlen(to);
  int *row = malloc((length + 1) * sizeof *row);
  for (int at = 0; at <= length; at++) row[at] = at;
  for (; *from; from++) {
    int diagonal = row[0]++;
    for (int at = 1; at <= length; at++) {
      int replaced = diagonal + (*from != to[at - 1]);
      diagonal = row[at];
      row[at] = least(replaced, least(row[at], row[at - 1]) + 1);
    }
  }
  int distance = row[length];
  free(row);
  return distance;
}

uint32_t run(int words) {
  Table table = {.buckets = calloc(BUCKETS, sizeof(Entry *))};
  uint32_t state = 1, checksum = 0;
  for (int index = 0; index < words; index++) {
    char word[LONGEST];
    spell(word, next_random(&state) % VOCABULARY);
    entry_for(&table, word)->count++;
  }

  Entry **entries = table.entries;
  qsort(entries, table.length, sizeof *entries, by_word);
  for (size_t at = 1; at < table.length; at++) {
    int distance = edit_distance(entries[at - 1]->word, entries[at]->word);
    checksum = checksum * 31 + entries[at]->count * distance;
  }

  for (size_t at = 0; at < table.length; at++) {
    free(entries[at]->word);
    free(entries[at]);
  }
  free(entries);
  free(table.buckets);
  return checksum;
}
