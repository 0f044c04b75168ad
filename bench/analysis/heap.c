// Three shapes of heap, each of about as many blocks as it is asked for.

#include <stdlib.h>
#include <string.h>

struct Node {
  int key;
  struct Node *next, *previous;
  char *name;
};

struct Vertex {
  int id;
  struct Vertex *edges[4];
};

static struct Node *first, *last;
static struct Node **buckets;
static struct Vertex *start;

static unsigned random_below(unsigned limit) {
  static unsigned long long state = 1;
  state = state * 6364136223846793005ull + 1442695040888963407ull;
  return (state >> 33) % limit;
}

static struct Node *make_node(int key) {
  struct Node *node = calloc(1, sizeof *node);
  node->key = key;
  node->name = strdup("some name");
  return node;
}

void list(int blocks) {
  for (int key = 0; key < blocks / 2; key++) {
    struct Node *node = make_node(key);
    node->previous = last;
    *(last ? &last->next : &first) = node;
    last = node;
  }
}

void table(int blocks) {
  buckets = calloc(blocks / 4, sizeof *buckets);
  for (int key = 0; key < blocks / 2; key++) {
    struct Node *node = make_node(key), **bucket = &buckets[random_below(blocks / 4)];
    node->next = *bucket;
    *bucket = node;
  }
}

void graph(int blocks) {
  struct Vertex **all = calloc(blocks, sizeof *all);
  for (int id = 0; id < blocks; id++) (all[id] = malloc(sizeof **all))->id = id;
  for (int id = 0; id < blocks; id++)
    for (int edge = 0; edge < 4; edge++) all[id]->edges[edge] = all[random_below(blocks)];
  start = all[0];
  free(all);
}
