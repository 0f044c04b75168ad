// A program with a cache that only grows, a queue that stays the same size, and a list that it loses.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct Node {
  int key;
  struct Node *next;
  char *name;
};

struct Entry {
  struct Entry *chain;
  unsigned hash;
  double weights[6];
};

static struct {
  int count;
  struct Entry *buckets[8];
} cache;

struct Node *head;

static char *label(int key) {
  char text[24];
  snprintf(text, sizeof text, "node %d", key);
  return strdup(text);
}

static struct Node *make_list(int length) {
  struct Node *first = NULL;
  for (int key = length; key > 0; key--) {
    struct Node *node = malloc(sizeof *node);
    *node = (struct Node){key, first, label(key)};
    first = node;
  }
  return first;
}

static void remember(unsigned hash) {
  struct Entry *entry = calloc(1, sizeof *entry);
  entry->hash = hash;
  entry->chain = cache.buckets[hash % 8];
  cache.buckets[hash % 8] = entry;
  cache.count++;
}

void serve(int requests) {
  for (int i = 0; i < requests; i++) {
    remember(cache.count);
    struct Node *old = head;
    head = make_list(3);
    for (struct Node *next; old; old = next) {
      next = old->next;
      free(old->name);
      free(old);
    }
  }
}

void lose(int length) { make_list(length); }
