// Each case leaves some blocks. Its mark has their types in the order of allocation, with ? for none.

#include <stdlib.h>
#include <string.h>

#define CASE(name) __attribute__((export_name(#name))) void name(int three)
#define APART __attribute__((noinline))

__attribute__((import_module("env"), import_name("keep"))) void keep(void *);

struct Node { struct Node *next; int key; char *name; };
struct Other { float x, y, z; };
struct Base { int kind; int count; };
struct Derived { struct Base base; double weight; };
struct Packet { int length; short kind; char bytes[]; };
struct OldPacket { int length; int words[1]; };
struct Header { int length; char *data; };
struct Hidden;
struct Owner { struct Hidden *hidden; };
struct Twin { struct Twin *left; };
typedef struct { int a, b; } Pair;

void *make_twins(void);

struct Node **table;
struct Node *slots[8];
void *(*allocate)(size_t) = malloc;

APART void *xmalloc(size_t size) {
  void *block = malloc(size);
  if (!block) abort();
  return block;
}
APART void *zalloc(size_t size) { return memset(xmalloc(size), 0, size); }
APART struct Node *make_node(void) { return malloc(sizeof(struct Node)); }
APART struct Base *make_base(size_t size) { return malloc(size); }
APART void give(struct Node **into) { *into = malloc(sizeof **into); }
APART void extend(struct Node *node) { node->next = malloc(sizeof *node); }
APART char *old_malloc(size_t size) { return malloc(size); }

APART void *with_log(size_t size) {
  keep(malloc(12));
  return malloc(size);
}
APART void *with_size(size_t size) {
  long long *block = malloc(size + 8);
  *block = size;
  keep(block);
  return block + 1;
}
APART void *nest(int depth) {
  if (depth == 0) return malloc(12);
  keep(nest(depth - 1));
  return calloc(1, 12);
}

// gives Node
CASE(variable) { struct Node *node = malloc(sizeof *node); keep(node); keep(node); }
// gives Node; Node
CASE(member) { struct Node *node = make_node(); extend(node); keep(node); }
// gives Node*
CASE(static_variable) { table = calloc(three, sizeof *table); keep(&table); }
// gives Node
CASE(static_array) { slots[three] = malloc(sizeof(struct Node)); keep(slots); }
// gives Node
CASE(result) { keep(make_node()); }
// gives Node
CASE(out_parameter) { struct Node *node; give(&node); keep(node); }
// gives Pair
CASE(array) { Pair *pairs = malloc((three + 1) * sizeof *pairs); keep(pairs); keep(pairs); }
// gives f64
CASE(resized) {
  double *numbers = malloc(8);
  keep(numbers);
  numbers = realloc(numbers, three * 800);
  keep(numbers);
}
// gives char
CASE(duplicate) { keep(strdup(three ? "three" : "none")); }
// gives Node; Other
CASE(wrappers) {
  struct Node *node = xmalloc(sizeof *node);
  struct Other *other = zalloc(sizeof *other);
  keep(node);
  keep(other);
}
// gives Node
CASE(indirect_call) { keep(&allocate); struct Node *node = allocate(12); keep(node); keep(node); }
// gives Node
CASE(conditional) { struct Node *node = three ? malloc(12) : slots[0]; keep(node); keep(node); }
// gives Derived
CASE(first_member) {
  struct Derived *derived = (struct Derived *)make_base(sizeof *derived);
  keep(derived);
  keep(derived);
}
// gives Packet
CASE(flexible_tail) { struct Packet *packet = malloc(sizeof *packet + three); keep(packet); keep(packet); }
// gives OldPacket
CASE(tail_of_one) { struct OldPacket *packet = malloc(20); keep(packet); keep(packet); }
// gives Owner; Hidden
CASE(defined_elsewhere) {
  struct Owner *owner = malloc(sizeof *owner);
  keep(owner);
  owner->hidden = malloc(20);
}
// gives ?; Node
CASE(not_passed_on) { struct Node *node = with_log(sizeof *node); keep(node); keep(node); }
// gives ?; Other
CASE(variable_reused) {
  void *block = malloc(12);
  keep(block);
  block = malloc(12);
  struct Other *other = block;
  keep(other);
  keep(other);
}
// gives ?
CASE(only_void) { keep(malloc(12)); }
// gives ?
CASE(wrong_size) { struct Node *node = malloc(16); keep(node); keep(node); }
// gives ?
CASE(too_short_for_its_tail) { struct Packet *packet = malloc(4); keep(packet); keep(packet); }
// gives ?
CASE(disagreement) {
  void *block = malloc(12);
  static struct Other *other;
  slots[1] = block;
  other = block;
  keep(&other);
  keep(slots);
}
// gives ?
CASE(bytes_or_struct) { slots[2] = (struct Node *)old_malloc(12); keep(slots); }
// gives ?
CASE(size_before_the_block) { struct Base *base = with_size(8); keep(base); keep(base); }
// gives ?
CASE(header_and_bytes) { struct Base *base = malloc(sizeof *base + three + 5); keep(base); keep(base); }
// gives ?; ?
CASE(header_and_bytes_that_once_make_a_multiple) {
  for (volatile int more = 5; more <= 8; more += 3) {
    struct Base *base = malloc(sizeof *base + more);
    keep(base);
    keep(base);
  }
}
// gives ?
CASE(header_that_points_past_itself) {
  struct Header *header = malloc(32);
  header->data = (char *)(header + 1);
  keep(header);
}
// gives ?; ?
CASE(recursion) { struct Node *node = nest(three - 2); keep(node); keep(node); }
// gives Twin; Twin#2; Twin#2
CASE(namesakes) {
  struct Twin *twin = malloc(sizeof *twin);
  keep(twin);
  keep(twin);
  keep(make_twins());
}
