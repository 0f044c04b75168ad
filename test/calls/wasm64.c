// A wasm64 library with no libc. Its allocator counts, and can be moved to any address.

typedef unsigned long size_t;
typedef struct { double x, y; } Point;
typedef struct { char kind; const char *name; } Entry;
typedef union { unsigned bits; float real; } Word;

static size_t next = 1 << 17;
static int live, destroyed;

void allocate_from(size_t address) { next = address; }
int live_blocks(void) { return live; }
int destroyed_blocks(void) { return destroyed; }

void *malloc(size_t size) {
  // Aligned to 8, and never to more.
  size_t start = (next + 15) / 16 * 16 + 8;
  while (start + size > __builtin_wasm_memory_size(0) << 16)
    if (__builtin_wasm_memory_grow(0, 1) == (size_t)-1) return 0;
  next = start + size;
  live++;
  return (void *)start;
}
void free(void *block) { live -= block != 0; }
void destroy(void *block) { destroyed++, free(block); }

size_t length(const char *text) {
  size_t count = 0;
  while (text[count]) count++;
  return count;
}
char *initial(const char *text) {
  char *copy = malloc(2);
  copy[0] = text[0], copy[1] = 0;
  return copy;
}
Point midpoint(Point a, Point b) { return (Point){(a.x + b.x) / 2, (a.y + b.y) / 2}; }
Point *second(Point *points) { return points + 1; }
void skip(const char **text, int *skipped) { *skipped = *(*text)++; }
const char *name_of(Entry entry) { return entry.name; }
Word make_word(void) { return (Word){0x7fa00001}; }
unsigned use_word(Word word) { return word.bits; }
