// C++ with no standard library: `new` and `delete` are defined here, as libc++ defines them.

#include "corpus.h"

void *operator new(size_t size) { return malloc(size); } // passes
void *operator new[](size_t size) { return operator new(size); } // passes
void operator delete(void *block) noexcept { free(block); } // passes
void operator delete[](void *block) noexcept { operator delete(block); } // passes

namespace shapes {
struct Shape {
  virtual ~Shape() {} // passes
  virtual int area() const { return 0; }
};

struct Square : Shape { // passes
  int side = 3;
  int area() const override { return side * side; }
};

template <typename T> struct Row {
  T *items;
  explicit Row(int length) : items(HIDE(new T[length]())) {} // allocated
  ~Row() { delete[] items; }
  T at(int index) const {
    return items[index]; // finds heap-overflow: read of 2 at 10 in 10
  }
};
}

CASE(index_past_a_template) {
  shapes::Row<short> row(5);
  return row.at(4 + bad); // calls
}

CASE(member_after_delete) {
  auto *square = HIDE(new shapes::Square); // allocated
  if (bad) delete square; // freed
  int side = HIDE(square)->side; // finds use-after-free: read of 4 at 4 in 8
  if (!bad) delete square;
  return side;
}

CASE(delete_twice) {
  int *number = HIDE(new int(1)); // allocated
  delete number; // freed
  delete HIDE(bad ? number : nullptr); // finds double-free
  return 0;
}

static int destroyed;
struct Counted { int value; ~Counted() { destroyed++; } };

// The length is stored before the items, so they do not start the block.
CASE(delete_an_array_as_one_object) {
  Counted *items = HIDE(new Counted[3]); // allocated
  if (bad)
    delete items; // finds invalid-free
  delete[] HIDE(items);
  return destroyed;
}

CASE(new_without_delete) {
  shapes::Shape *shape = HIDE(new shapes::Square); // finds leak: 8 bytes
  int area = shape->area();
  if (!bad) delete shape;
  return area;
}

CASE(array_kept_by_a_pointer_past_its_length) {
  static Counted *volatile kept;
  kept = new Counted[4];
  return 0;
}
