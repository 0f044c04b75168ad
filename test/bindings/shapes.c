#include "shapes.h"
#include <stdlib.h>
#include <string.h>

struct Db { char name[16]; };

int counter = 7;
const char greeting[] = "héllo";
Point origin = {1, 2};

static int live;
static void *take(size_t size) { live++; return calloc(1, size); }
void release(void *block) { live -= block != NULL; free(block); }
int live_blocks(void) { return live; }

int each_point(int count, Visit visit, void *user) {
  volatile char frame[1024];
  frame[0] = 0;
  for (int i = 0; i < count; i++) {
    Point point = {i, i * 2};
    if (visit(&point, i % 2 ? "odd" : user)) return i + 1;
  }
  return count + frame[0];
}

static Visit kept;
void keep(Visit visit) { kept = visit; }
int call_kept(void) { return kept(&origin, "kept"); }
double run_plugin(const Plugin *plugin, double value) { return plugin->scale(value); }
Big with_big(Big (*change)(Big, Point), Big big) { return change(big, origin); }

void fill(uint8_t *bytes, size_t length, uint8_t value) { memset(bytes, value, length); }
void ramp(float *values, int length) { while (length--) values[length] = length / 2.0f; }

int sum_bytes(const void *data, size_t length) {
  int sum = 0;
  while (length--) sum += ((const uint8_t *)data)[length];
  return sum;
}

void reverse(void *data, size_t length) {
  for (uint8_t *low = data, *high = low + length - 1, byte; low < high; low++, high--)
    byte = *low, *low = *high, *high = byte;
}

void add_into(int *to, int *from, int length) { while (length--) to[length] += from[length]; }

int describe(char *text, size_t capacity, int value) {
  strncpy(text, value ? "some" : "none", capacity);
  return 4;
}

int total_length(const char *const *words, int count) {
  return count ? strlen(*words) + total_length(words + 1, count - 1) : 0;
}

Point *flip(Point *point) { *point = (Point){point->y, point->x}; return point; }
void flip_all(Point *points, int count) { while (count--) flip(points + count); }
int divide(int a, int b, int *rest) { *rest = a % b; return a / b; }
Big big(void) { return (Big){1, 2, 3, 4}; }
void grow(uint8_t *bytes) { free(memset(malloc(1 << 22), 0, 1)); __builtin_wasm_memory_grow(0, 1); *bytes = 9; }
bool is_green(Colour colour) { return colour == GREEN; }

int db_open(const char *name, Db **db, char **error) {
  if (!*name) return *error = strcpy(take(8), "no name"), 1;
  *db = take(sizeof **db);
  strcpy((*db)->name, name);
  return 0;
}

const char *db_name(Db *db) { return db ? db->name : NULL; }
Cursor *db_cursor(Db *db) { return NULL; }
void db_close(Db *db) { release(db); }
char *shout(const char *text) { return strcat(strcpy(take(strlen(text) + 2), text), "!"); }
const unsigned char *raw_name(void) { return (const unsigned char *)"raw"; }

Node *list_new(int length) {
  if (length == 0) return NULL;
  Node *head = take(sizeof *head);
  *head = (Node){length, list_new(length - 1)};
  return head;
}

void list_free(Node *head) { if (head) list_free(head->next), release(head); }
