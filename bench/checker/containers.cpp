// Unoptimised, each iterator and comparison here is a call with a frame of its own.

#include <algorithm>
#include <map>
#include <string>
#include <vector>

extern "C" int run(int count) {
  std::vector<std::string> names;
  for (int i = 0; i < count; i++) names.push_back("name " + std::to_string(i * 7919 % 5003));
  std::sort(names.begin(), names.end());
  std::map<std::string, int> counts;
  for (const auto &name : names) counts[name]++;
  int total = 0;
  for (const auto &entry : counts) total += entry.first.size() * entry.second;
  return total;
}
