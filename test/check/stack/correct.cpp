// Correct C++ that a careless checker of the stack would report.

#include "stack.h"
#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <new>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

struct Bounds { int low, high, steps[2]; };

static Bounds bounds_of(int low) {
  Bounds bounds = {low, low + 5, {1, 2}};
  return bounds;
}

CASE(structured_bindings) {
  int triple[3] = {1, 2, 3};
  auto [first, second, third] = triple;
  auto &[low, high, steps] = static_cast<const Bounds &>(bounds_of(first));
  auto [number, real] = std::make_tuple(input(4), 2.5);
  auto [from, to, by] = bounds_of(second);
  return third + low + high + steps[input(1)] + number + real + from + to + by[input(1)];
}

CASE(lambdas_that_capture_arrays) {
  int shared[4] = {1, 2, 3, 4}, copied[4] = {5, 6, 7, 8};
  auto add = [&shared, copied](int index) mutable { return shared[index] += ++copied[index]; };
  std::function<int(int)> erased = add;
  return add(0) + add(3) + erased(3);
}

static int total(std::initializer_list<int> values) {
  return std::accumulate(values.begin(), values.end(), values.end()[-1]);
}

CASE(initializer_lists) {
  int sum = total({1, 2, 3, input(4)}) + std::max({input(1), 9, 3});
  for (int value : {sum, 2, 3, 4}) sum += value;
  return sum;
}

CASE(range_for_over_neighbouring_arrays) {
  int above[4] = {1, 2, 3, 4}, below[2][2] = {{5, 6}, {7, 8}}, sum = 0;
  for (int &value : above) sum += value++;
  for (auto &row : below)
    for (int value : row) sum += value;
  return sum;
}

CASE(reverse_iterators_of_neighbouring_arrays) {
  std::array<int, 4> above = {1, 2, 3, 4}, middle = {}, below = {};
  std::copy(above.rbegin(), above.rend(), middle.begin());
  std::copy_backward(middle.begin(), middle.end(), below.end());
  std::reverse(below.begin(), below.end());
  return *below.rbegin() + middle.back() + *std::prev(above.end());
}

CASE(strings_short_and_long) {
  std::string text = "short", other = text;
  for (int i = 0; i < 30; i++) text += 'a' + i % 26;
  other.swap(text);
  text.insert(0, other, 3, 4);
  std::string joined = text + std::to_string(input(12345)) + other.substr(30);
  return digest_text(joined.c_str());
}

CASE(string_view_of_a_buffer_with_no_nul) {
  char letters[5] = {'a', 'b', ' ', 'c', 'd'};
  std::string_view view(letters, sizeof letters);
  return view.rfind('a') + view.find("cd") + view.back() + (view == "ab cd");
}

CASE(std_sort_of_local_arrays) {
  int above[40], below[40];
  for (int i = 0; i < 40; i++) above[i] = below[i] = i * 17 % 41;
  std::sort(above, above + 40, [](int left, int right) { return left > right; });
  std::make_heap(below, below + 40);
  std::sort_heap(below, below + 40);
  std::rotate(below, below + 7, below + 40);
  return digest(above, sizeof above) + digest(below, sizeof below);
}

CASE(containers_with_a_node_inside_them) {
  std::map<int, int> squares;
  for (int i = 0; i < 9; i++) squares[i * 4 % 9] = i * i;
  std::vector<int> values;
  for (auto entry = squares.rbegin(); entry != squares.rend(); ++entry)
    values.push_back(entry->second);
  return digest(values.data(), values.size() * sizeof(int));
}

struct Named { char name[8] = "named"; virtual int size() const { return 1; } };
struct Counted { int count = 2; virtual int more() const { return count; } };
struct Both : Named, virtual Counted { int more() const override { return name[0] + count; } };

CASE(bases_reached_from_one_another) {
  Both both;
  const Counted &counted = both;
  int Counted::*member = &Counted::count;
  return counted.more() + counted.*member + static_cast<const Named &>(both).size();
}

struct Empty {};

CASE(objects_made_in_local_storage) {
  alignas(Bounds) char storage[2 * sizeof(Bounds)];
  Empty empty, copy = empty;
  Bounds *second = new (storage + sizeof(Bounds)) Bounds(bounds_of(3));
  std::optional<Bounds> maybe;
  maybe = *second;
  return maybe->steps[input(1)] + sizeof copy;
}
