#include "repl/tutorial/course.hpp"

#include <algorithm>

namespace knaster {

const std::vector<Chapter>& chapters() {
  static const std::vector<Chapter> all = {
      {"Sums", {1, 16, 17, 18}},
      {"Inequalities", {19, 20, 21, 22}},
      {"Divisibility", {23, 24}},
      {"Strong induction", {25, 26, 27}},
      {"Find the error", {28, 29, 30, 31, 32}},
      {"Recurrences", {33, 2, 3, 4, 5, 34, 9, 10, 11, 12, 13}},
      {"Repair and search", {6, 7, 8, 14, 15}},
      {"Amortised cost", {35, 36}},
      {"Expected cost", {37, 38, 39}},
  };
  return all;
}

std::vector<std::size_t> course_order() {
  std::vector<std::size_t> order;
  for (const Chapter& chapter : chapters()) order.insert(order.end(), chapter.lessons.begin(), chapter.lessons.end());
  return order;
}

std::optional<std::size_t> lesson_after(std::size_t number) {
  const std::vector<std::size_t> order = course_order();
  const auto place = std::ranges::find(order, number);
  return place == order.end() || place + 1 == order.end() ? std::nullopt : std::optional(place[1]);
}

}  // namespace knaster
