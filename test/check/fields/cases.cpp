// See cases.c.

#include "../corpus/corpus.h"

struct Counter {
  int step = 1, count = 0;
  __attribute__((noinline)) int read() const {
    return count; // names Counter.count
  }
};

template <typename T> __attribute__((noinline)) T *freed() {
  void *block = HIDE(calloc(1, sizeof(T)));
  free(HIDE(block));
  return static_cast<T *>(block);
}

CASE(field_of_this) {
  return freed<Counter>()->read();
}

CASE(reference) {
  Counter &counter = *freed<Counter>();
  return counter.step; // names Counter.step
}

struct Empty {};
struct Named { int name; };
struct Sized { int size; };
struct File : Empty, Named, Sized { int mode; };

CASE(field_of_a_second_base) {
  File *file = freed<File>();
  return file->size; // names Sized.size
}

CASE(field_beside_an_empty_base) {
  File *file = freed<File>();
  return file->name; // names Named.name
}

template <typename T> struct Box { T value; };

CASE(template_instance) {
  Box<short> *box = freed<Box<short>>();
  return box->value; // names Box<short>.value
}

CASE(pointer_captured_by_a_lambda) {
  File *file = freed<File>();
  auto mode = [&] {
    return file->mode; // names File.mode
  };
  return mode();
}
