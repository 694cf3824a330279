#include "core/eval/memo.hpp"

#include <algorithm>

#include "core/base/effort.hpp"

namespace knaster {
namespace {

std::uint32_t hash_of(const Value* point, std::size_t arity) {
  constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  // CLN's own hash reads only the leading bits, which neighbouring integers share.
  constexpr std::int64_t kLargePrime = 288'230'376'151'711'717;
  std::uint64_t hash = 0;
  for (const Value* each = point; each != point + arity; ++each) {
    const std::int64_t word =
        each->is_small() ? each->small() : *to_small(cln::mod(floor_of(each->rational()), to_integer(kLargePrime)));
    hash = (hash ^ (hash >> 29) ^ static_cast<std::uint64_t>(word)) * kGoldenRatio;
  }
  return static_cast<std::uint32_t>(hash >> 32);
}

}  // namespace

Memo::Page& Memo::page(std::int64_t number, std::size_t& bytes) {
  const auto [found, added] = pages_.try_emplace(number);
  if (added) {
    bytes += sizeof(Page) + 4 * sizeof(void*);
    spend(10);
  }
  return found->second;
}

Value& Memo::row_slot(const Value* point, std::size_t& bytes) {
  // A table that has outgrown the caches takes several times as long.
  constexpr std::size_t kCachedRows = 100'000;
  spend(row_count_ > kCachedRows ? 3 : 1);
  if (2 * row_count_ >= index_.size()) grow_index();
  const std::uint32_t hash = hash_of(point, arity_);
  const std::size_t mask = index_.size() - 1;
  std::size_t place = hash & mask;
  for (; index_[place].end != 0; place = (place + 1) & mask) {
    if (index_[place].hash != hash) continue;
    const auto value = rows_.begin() + (index_[place].end - 1);
    if (std::equal(point, point + arity_, value - static_cast<std::ptrdiff_t>(arity_), same_rational)) return *value;
  }
  for (std::size_t i = 0; i < arity_; ++i) rows_.push_back(point[i]);
  rows_.emplace_back();
  index_[place] = {hash, static_cast<std::uint32_t>(rows_.size())};
  ++row_count_;
  bytes += (arity_ + 1) * sizeof(Value) + 4 * sizeof(Entry);
  return rows_.back();
}

void Memo::grow_index() {
  std::vector<Entry> larger(std::max<std::size_t>(64, 2 * index_.size()));
  const std::size_t mask = larger.size() - 1;
  for (const Entry& entry : index_) {
    if (entry.end == 0) continue;
    std::size_t place = entry.hash & mask;
    while (larger[place].end != 0) place = (place + 1) & mask;
    larger[place] = entry;
  }
  index_ = std::move(larger);
}

}  // namespace knaster
