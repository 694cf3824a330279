// Seeded choices that are the same with every standard library.
#pragma once

#include <random>
#include <vector>

namespace knaster::soundness {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : generator_(seed) {}

  std::size_t below(std::size_t limit) { return generator_() % limit; }
  int between(int least, int most) {
    return least + static_cast<int>(below(static_cast<std::size_t>(most - least) + 1));
  }
  bool one_in(std::size_t chances) { return below(chances) == 0; }
  template <typename T>
  T pick(const std::vector<T>& choices) {
    return choices[below(choices.size())];
  }

 private:
  std::mt19937_64 generator_;
};

}  // namespace knaster::soundness
