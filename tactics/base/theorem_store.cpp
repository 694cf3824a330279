#include "tactics/base/theorem_store.hpp"

#include <algorithm>

namespace knaster {
namespace {

// The search for theorems ends once it has seen this many unknowns and as many theorems, so that a lemma costs no time
// in the length of the chain under it.
constexpr std::size_t kNearUnknowns = 32;

std::vector<NamedTheorem> listed(const SharedMap<std::size_t, NamedTheorem>& shelf) {
  std::vector<NamedTheorem> theorems;
  theorems.reserve(shelf.size());
  for (const std::size_t serial : shelf.keys()) theorems.push_back(*shelf.find(serial));
  return theorems;
}

}  // namespace

void TheoremStore::add(const Theorem& theorem, const std::string& name) { put(next_++, {name, theorem}); }

void TheoremStore::put(Serial serial, const NamedTheorem& stored) {
  in_order_.set(serial, stored);
  if (!stored.name.empty()) by_name_.set(stored.name, serial);
  for (const std::string& function : stored.theorem.claim().functions()) {
    const Shelf* old = by_function_.find(function);
    Shelf shelf = old == nullptr ? Shelf() : *old;
    shelf.set(serial, stored);
    by_function_.set(function, std::move(shelf));
  }
}

void TheoremStore::remove(const std::string& name) {
  const Serial serial = *by_name_.find(name);
  for (const std::string& function : in_order_.find(serial)->theorem.claim().functions()) {
    Shelf shelf = *by_function_.find(function);
    shelf.erase(serial);
    by_function_.set(function, std::move(shelf));
  }
  by_name_.erase(name);
  in_order_.erase(serial);
}

void TheoremStore::rename(const std::string& name, const std::string& new_name) {
  const Serial serial = *by_name_.find(name);
  by_name_.erase(name);
  put(serial, {new_name, in_order_.find(serial)->theorem});
}

const NamedTheorem* TheoremStore::find(const std::string& name) const {
  const Serial* serial = by_name_.find(name);
  return serial == nullptr ? nullptr : in_order_.find(*serial);
}

std::vector<NamedTheorem> TheoremStore::all() const { return listed(in_order_); }

std::vector<NamedTheorem> TheoremStore::mentioning(const std::string& function) const {
  const Shelf* shelf = by_function_.find(function);
  return shelf == nullptr ? std::vector<NamedTheorem>() : listed(*shelf);
}

std::vector<Theorem> TheoremStore::bearing_on(const System& system, const Claim& claim) const {
  if (empty()) return {};
  std::set<Serial> found;
  std::set<std::string> seen = claim.functions();
  std::vector<std::string> nearest_first(seen.begin(), seen.end());
  const auto go_on_to = [&](const std::set<std::string>& functions) {
    std::ranges::copy_if(functions, std::back_inserter(nearest_first),
                         [&](const std::string& each) { return seen.insert(each).second; });
  };
  for (std::size_t i = 0; i < nearest_first.size() && (i < kNearUnknowns || found.size() < kNearUnknowns); ++i) {
    const Shelf* shelf = by_function_.find(nearest_first[i]);
    go_on_to(system.callees(nearest_first[i]));
    for (const Serial serial : shelf == nullptr ? std::vector<Serial>() : shelf->keys()) {
      if (found.insert(serial).second) go_on_to(shelf->find(serial)->theorem.claim().functions());
    }
  }
  std::vector<Theorem> theorems;
  theorems.reserve(found.size());
  for (const Serial serial : found) theorems.push_back(in_order_.find(serial)->theorem);
  return theorems;
}

}  // namespace knaster
