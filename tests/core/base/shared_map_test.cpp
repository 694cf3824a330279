#include "core/base/shared_map.hpp"

#include <gtest/gtest.h>

#include <map>
#include <random>

namespace knaster {
namespace {

std::map<int, int> contents(const SharedMap<int, int>& map) {
  std::map<int, int> result;
  for (const int key : map.keys()) result[key] = *map.find(key);
  return result;
}

TEST(SharedMap, AgreesWithAPlainMapAndLeavesItsCopiesAlone) {
  std::minstd_rand dice(1);
  std::vector<std::pair<SharedMap<int, int>, std::map<int, int>>> versions(1);
  for (int change = 0; change < 3000; ++change) {
    auto [shared, plain] = versions.back();
    const int key = static_cast<int>(dice() % 200);
    if (dice() % 5 < 2) {
      shared.erase(key);
      plain.erase(key);
    } else {
      shared.set(key, change);
      plain[key] = change;
    }
    versions.emplace_back(shared, plain);
  }
  for (const auto& [shared, plain] : versions) {
    ASSERT_EQ(contents(shared), plain);
    ASSERT_EQ(shared.size(), plain.size());
    ASSERT_TRUE(std::ranges::is_sorted(shared.keys()));
    ASSERT_FALSE(shared.contains(200));
  }
}

// A key that counts how often it is compared.
struct Counted {
  int number;
  int* comparisons;

  bool operator==(const Counted& other) const { return number == other.number; }
  bool operator<(const Counted& other) const {
    ++*comparisons;
    return number < other.number;
  }
};

TEST(SharedMap, StaysShallowWhenKeysComeInOrder) {
  constexpr int kCount = 4096;
  for (const int step : {1, -1}) {
    int comparisons = 0;
    SharedMap<Counted, int> map;
    for (int i = 0; i < kCount; ++i) map.set({step * i, &comparisons}, i);
    for (int i = 0; i < kCount; ++i) {
      comparisons = 0;
      ASSERT_EQ(*map.find({step * i, &comparisons}), i);
      ASSERT_LE(comparisons, 17);
    }
  }
}

}  // namespace
}  // namespace knaster
