// Each case makes one bad access. Its mark gives the field to be named, or `nothing`.

#include "../corpus/corpus.h"

struct Point { int x, y; };
typedef struct Node { int key; struct Node *next; char name[8]; double weight; } Node;
typedef struct { int length; Node *head; } List;
struct Shape { short kind; struct Point centre, corners[3]; int grid[2][3]; };
struct Text { int length; char bytes[]; };
struct Value { int tag; union { int whole; Node *node; struct Point *point; } as; };
struct Mixed { struct { int inner; }; union { int left; unsigned right; }; unsigned low : 3, high : 5; };
struct Twins { int first[4], second[4]; };
struct Base { int kind; };
struct Derived { struct Base base; int extra; };

APART void *freed(size_t size) {
  void *block = HIDE(calloc(1, size));
  free(HIDE(block));
  return block;
}

#define FREED(type) ((type *)freed(sizeof(type)))

CASE(first_field) {
  Node *node = FREED(Node);
  return node->key; // names Node.key
}

CASE(written_field) {
  Node *node = FREED(Node);
  node->weight = bad; // names Node.weight
  return 0;
}

CASE(null_pointer) {
  const Node *node = HIDE((Node *)0);
  return node->next != 0; // names Node.next
}

CASE(struct_named_by_a_typedef) {
  List *list = FREED(List);
  return list->length; // names List.length
}

CASE(chain_of_pointers) {
  List *list = HIDE((List *)malloc(sizeof(List)));
  list->head = HIDE((Node *)malloc(sizeof(Node)));
  list->head->next = FREED(Node);
  (void)HIDE(list);
  return list->head->next->key; // names Node.key
}

CASE(pointer_in_a_local_struct) {
  List list = {1, FREED(Node)};
  (void)HIDE(&list);
  return list.head->key; // names Node.key
}

CASE(pointer_to_a_pointer) {
  Node *node = FREED(Node), **link = HIDE(&node);
  return (*link)->key; // names Node.key
}

Node *current, *buckets[4];

CASE(global_pointer) {
  current = FREED(Node);
  (void)HIDE(&current);
  return current->key; // names Node.key
}

CASE(global_table_of_pointers) {
  buckets[1] = FREED(Node);
  (void)HIDE(buckets);
  return buckets[bad]->key; // names Node.key
}

__attribute__((noinline)) Node *find(void) { return HIDE(FREED(Node)); }

CASE(result_of_a_call) {
  return find()->key; // names Node.key
}

__attribute__((noinline)) int y_of(const struct Point *point) {
  return point->y; // names Point.y
}

CASE(parameter) {
  return y_of(FREED(struct Point));
}

CASE(list_freed_in_a_loop) {
  int count = 0;
  for (Node *node = calloc(1, sizeof(Node)); node; node = node->next) { // names Node.next
    free(HIDE(node));
    count++;
  }
  return count;
}

CASE(element_past_the_end) {
  struct Point *points = HIDE((struct Point *)malloc(sizeof(struct Point)));
  points[bad].y = 1; // names Point.y
  return 0;
}

CASE(nested_struct) {
  struct Shape *shape = FREED(struct Shape);
  return shape->centre.x; // names Shape.centre.x
}

CASE(struct_in_an_array_field) {
  struct Shape *shape = FREED(struct Shape);
  return shape->corners[bad].y; // names Shape.corners[].y
}

CASE(array_field_of_two_dimensions) {
  struct Shape *shape = FREED(struct Shape);
  return shape->grid[1][bad]; // names Shape.grid[1][]
}

CASE(array_field_with_a_constant_index) {
  Node *node = FREED(Node);
  return node->name[3]; // names Node.name[3]
}

CASE(flexible_array) {
  struct Text *text = HIDE((struct Text *)malloc(5));
  text->bytes[bad] = 0; // names Text.bytes[]
  return 0;
}

CASE(member_of_an_anonymous_struct) {
  struct Mixed *mixed = FREED(struct Mixed);
  return mixed->inner; // names Mixed.inner
}

CASE(union_as_a_whole) {
  struct Value *value = FREED(struct Value);
  return value->as.whole; // names Value.as
}

CASE(variables_of_two_blocks) {
  if (!bad) {
    Node *item = FREED(Node);
    return item->name[1];
  }
  struct Point *item = FREED(struct Point);
  return item->x; // names Point.x
}

__attribute__((noinline)) int after_its_parameter_is_dead(struct Point *point) {
  int size = point->x;
  List *list = freed(size);
  (void)HIDE(list);
  return list->length; // names List.length
}

CASE(local_that_is_used_again) {
  return after_its_parameter_is_dead(&(struct Point){8});
}

CASE(anonymous_union) {
  struct Mixed *mixed = FREED(struct Mixed);
  return mixed->right; // names nothing
}

CASE(bit_field) {
  struct Mixed *mixed = FREED(struct Mixed);
  return mixed->high; // names nothing
}

CASE(pointer_from_a_union) {
  struct Value value = {.as.point = FREED(struct Point)};
  (void)HIDE(&value);
  return value.as.point->x; // names nothing
}

CASE(plain_array) {
  int *items = FREED(int);
  return *items; // names nothing
}

CASE(cast_of_a_void_pointer) {
  void *context = FREED(Node);
  return ((Node *)context)->key; // names nothing
}

CASE(downcast) {
  struct Base *base = freed(sizeof(struct Derived));
  return ((struct Derived *)base)->extra; // names nothing
}

CASE(cast_to_another_size) {
  Node *node = FREED(Node);
  return ((struct Shape *)node)->kind; // names nothing
}

CASE(cast_to_a_float) {
  Node *node = FREED(Node);
  return *(float *)node > bad; // names nothing
}

CASE(offset_in_bytes) {
  Node *node = FREED(Node);
  return *(int *)((char *)node + 4 * bad); // names nothing
}

CASE(index_with_a_constant_taken_off) {
  struct Twins *twins = FREED(struct Twins);
  return twins->second[bad - 1]; // names Twins.second[], or nothing
}

CASE(one_of_two_pointers) {
  Node *node = FREED(Node);
  struct Point *point = FREED(struct Point);
  return *(bad ? &point->x : &node->key); // names nothing
}
