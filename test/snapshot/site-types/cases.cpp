// As cases.c. In a name with ::, a * stands for any text, since libraries differ.

#include <list>
#include <map>
#include <memory>
#include <string>
#include <vector>

#define CASE(name) extern "C" __attribute__((export_name(#name))) void name(int three)

extern "C" __attribute__((import_module("env"), import_name("keep"))) void keep(void *);

struct Point { int x, y; };
struct Plain : Point { int z, w; };
struct Base { virtual ~Base() {} int id = 1; };
struct Derived : Base { Derived() { keep(this); } int a = 2, b = 3; };
struct Alike : Base { Alike() { keep(this); } };
struct Second { virtual void run() {} };
struct Both : Base, Second { Both() { keep(this); } };
struct alignas(64) Aligned { Aligned() { keep(this); } };
struct Holder { Holder() : part(new Derived) { keep(this); } Base *part; };
struct Counted { ~Counted() { keep(this); } int count; };

/** Makes a value that is never destroyed, and takes no block for it. */
template <class T> T &lasting() {
  alignas(T) static char room[sizeof(T)];
  keep(room);
  return *new (room) T;
}

template <class T> __attribute__((noinline)) std::string describe() {
  keep(operator new(sizeof(T)));
  return "";
}

// gives Point
CASE(plain) { Point *point = new Point{three, 2}; keep(point); keep(point); }
// gives Derived
CASE(derived) { Base *base = new Derived; keep(base); }
// gives Alike
CASE(derived_of_equal_size) { Base *base = new Alike; keep(base); }
// gives Both
CASE(second_base) { Second *second = new Both; keep(second); }
// gives Holder; Derived
CASE(within_a_constructor) { keep(new Holder); }
// gives Aligned
CASE(aligned) { keep(new Aligned); }
// gives Point
CASE(array) { Point *points = new Point[three]; keep(points); keep(points); }
// gives Point
CASE(vector) { lasting<std::vector<Point>>().resize(three); }
// gives std::*__list_node<Point*
CASE(list) { lasting<std::list<Point>>().push_back({three, 1}); }
// gives std::*__tree_node<*
CASE(map) { lasting<std::map<int, Point>>()[three] = {1, 2}; }
// gives char
CASE(string) { lasting<std::string>().append(three * 20, 'x'); }
// gives Point
CASE(unique) { lasting<std::unique_ptr<Point>>() = std::make_unique<Point>(); }
// gives std::*__shared_ptr_emplace<Point*
CASE(shared) { lasting<std::shared_ptr<Point>>() = std::make_shared<Point>(); }
// gives ?
CASE(base_without_a_constructor) { Point *point = new Plain; keep(point); keep(point); }
// gives ?
CASE(array_with_a_cookie) { Counted *counted = new Counted[three]; keep(counted); keep(counted); }
// gives ?
CASE(placed_in_a_pool) { keep(new (operator new(160)) Derived); }
// gives ?
CASE(in_a_function_that_returns_a_string) { describe<Point>(); }
