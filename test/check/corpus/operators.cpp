// C++ with the standard library's `new` and `delete`. See cases.js for the marks.

#include "corpus.h"
#include <memory>
#include <new>
#include <string>
#include <vector>

static int destroyed;
struct Counted { int value; ~Counted() { destroyed++; } };
struct alignas(64) Wide { int value; };

CASE(array_deleted_as_one) {
  int *items = HIDE(new int[4]); // allocated
  if (bad)
    delete items; // finds mismatched-free
  if (!HIDE(bad)) delete[] items;
  return 0;
}

CASE(one_deleted_as_an_array) {
  int *number = HIDE(new int); // allocated
  if (bad)
    delete[] number; // finds mismatched-free
  if (!HIDE(bad)) delete number;
  return 0;
}

CASE(new_then_free) {
  int *number = HIDE(new int); // allocated
  if (bad)
    free(number); // finds mismatched-free
  if (!HIDE(bad)) delete number;
  return 0;
}

CASE(calloc_then_delete) {
  char *text = HIDE((char *)calloc(3, 3)); // allocated
  if (bad)
    delete[] text; // finds mismatched-free
  if (!HIDE(bad)) free(text);
  return 0;
}

CASE(new_then_realloc) {
  char *text = HIDE(new char[4]); // allocated
  if (bad)
    free(HIDE(realloc(text, 400))); // finds mismatched-free
  if (!HIDE(bad)) delete[] text;
  return 0;
}

CASE(array_with_a_cookie_deleted_as_one) {
  Counted *items = HIDE(new Counted[3]); // allocated
  if (bad)
    delete items; // finds mismatched-free
  if (!HIDE(bad)) delete[] items;
  return destroyed;
}

CASE(aligned_array_deleted_as_one) {
  Wide *items = HIDE(new Wide[2]); // allocated
  if (bad)
    delete items; // finds mismatched-free
  if (!HIDE(bad)) delete[] items;
  return 0;
}

CASE(nothrow_array_given_to_sized_delete) {
  int *items = HIDE(new (std::nothrow) int[4]); // allocated
  if (bad)
    operator delete(items, 16); // finds mismatched-free
  if (!HIDE(bad)) operator delete[](items, 16);
  return 0;
}

struct Pooled {
  int value;
  static void *operator new(size_t size) { return malloc(size); }
  static void operator delete(void *block) { free(block); }
};

CASE(containers_and_a_class_with_its_own_operators) {
  std::vector<std::string> words(20, std::string(40, 'x'));
  words.push_back(words[0] + words[1]);
  auto items = std::make_unique<Counted[]>(5);
  auto shared = std::make_shared<Wide>();
  delete HIDE(new Pooled);
  free(HIDE(new (malloc(4)) int));
  return words.back().size();
}
