// C++ objects on the stack, overrun by their methods and by the standard algorithms.

#include "stack.h"
#include <algorithm>
#include <array>
#include <numeric>
#include <string>

CASE(std_array_indexed_past_the_end) {
  std::array<int, 4> scores = {}; // overruns scores
  scores[input(3 + bad)] = 1; // finds stack-buffer-overflow
  return digest(scores.data(), sizeof scores);
}

CASE(end_of_a_std_array_dereferenced) {
  std::array<short, 5> keys = {1, 2, 3, 4, 5}; // overruns keys
  auto found = std::find(keys.begin(), keys.end(), bad ? 6 : 5);
  return *found; // finds stack-buffer-overflow
}

struct SmallStack {
  int size = 0;
  int items[3] = {};
  void push(int item) {
    items[size++] = item; // finds stack-buffer-overflow
  }
};

CASE(method_overruns_its_object) {
  SmallStack stack; // overruns stack
  for (int left = 3 + bad; left > 0; left--) stack.push(1);
  return stack.size;
}

CASE(std_copy_into_a_shorter_array) {
  int source[8] = {1, 2, 3, 4, 5, 6, 7, 8};
  int target[6]; // overruns target
  std::copy(source, source + (bad ? 8 : 6), target); // finds stack-buffer-overflow
  return digest(target, sizeof target);
}

CASE(std_fill_n_one_too_many) {
  double weights[4]; // overruns weights
  std::fill_n(weights, 4 + bad, 0.25); // finds stack-buffer-overflow
  return digest(weights, sizeof weights);
}

CASE(std_accumulate_past_the_end) {
  int parts[3] = {1, 2, 3}; // overruns parts
  return std::accumulate(parts, parts + 3 + bad, 0u); // finds stack-buffer-overflow
}

CASE(string_copied_into_a_short_array) {
  std::string text = "twelve bytes";
  char copy[8]; // overruns copy
  text.copy(copy, bad ? text.size() : sizeof copy); // finds stack-buffer-overflow
  return digest(copy, sizeof copy);
}

CASE(array_captured_by_a_lambda) {
  int marks[5] = {}; // overruns marks
  auto mark = [&](int index) {
    marks[index] = 1; // finds stack-buffer-overflow
  };
  mark(-bad);
  return digest(marks, sizeof marks);
}

struct Base { int id = 1; };
struct Derived : Base { int extra = 2; };

CASE(base_cast_to_a_derived_class) {
  Derived derived;
  Base base; // overruns base
  Base &either = bad ? base : derived;
  return static_cast<Derived &>(either).extra; // finds stack-buffer-overflow
}
