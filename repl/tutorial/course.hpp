// The order of the bundled lessons. A lesson's number is that of its file, and never changes.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace knaster {

struct Chapter {
  std::string_view title;
  std::vector<std::size_t> lessons;
};

const std::vector<Chapter>& chapters();
// The numbers of all lessons, in the order of the chapters.
std::vector<std::size_t> course_order();
// Nothing after the last.
std::optional<std::size_t> lesson_after(std::size_t number);

}  // namespace knaster
