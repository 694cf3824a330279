// A table from integer points to values. A slot keeps its address for as long as the table lives.
#pragma once

#include <array>
#include <deque>
#include <unordered_map>
#include <vector>

#include "core/eval/value.hpp"

namespace knaster {

class Memo {
 public:
  explicit Memo(std::size_t arity) : arity_(arity) {}
  Memo(const Memo&) = delete;
  Memo& operator=(const Memo&) = delete;
  ~Memo() = default;

  // The slot of the point whose `arity` coordinates start at `point`. It is empty until something is stored there.
  // The bytes that it adds to the table are added to `bytes`.
  Value& slot(const Value* point, std::size_t& bytes) {
    if (arity_ != 1 || !point->is_small()) return row_slot(point, bytes);
    const std::int64_t number = point->small() >> kPageBits;
    Recent& recent = recent_[static_cast<std::size_t>(number) % recent_.size()];
    if (recent.page == nullptr || recent.number != number) recent = {number, &page(number, bytes)};
    return (*recent.page)[static_cast<std::size_t>(point->small()) % recent.page->size()];
  }

 private:
  // Neighbouring machine integers share a page, so that a point costs little more than its value.
  static constexpr int kPageBits = 6;
  using Page = std::array<Value, 1 << kPageBits>;
  struct Recent {
    std::int64_t number = 0;
    Page* page = nullptr;
  };

  Page& page(std::int64_t number, std::size_t& bytes);
  Value& row_slot(const Value* point, std::size_t& bytes);
  void grow_index();

  // Other points are rows, found by open addressing.
  struct Entry {
    std::uint32_t hash = 0;
    std::uint32_t end = 0;  // Of the row in `rows_`; 0 if the entry is free.
  };

  std::size_t arity_;
  std::unordered_map<std::int64_t, Page> pages_;
  std::array<Recent, 16> recent_ = {};
  std::deque<Value> rows_;  // The coordinates and then the value, for each point.
  std::size_t row_count_ = 0;
  std::vector<Entry> index_;
};

}  // namespace knaster
