// The theorems at hand, found by name or by the unknowns that they speak of.
#pragma once

#include "core/kernel/theorem.hpp"

namespace knaster {

struct NamedTheorem {
  std::string name;
  Theorem theorem;
};

// Cheap to copy. Every list is in the order in which the theorems were added.
class TheoremStore {
 public:
  // The name must be new. A tactic's own lemmas need none.
  void add(const Theorem& theorem, const std::string& name = "");
  // These two are for a name that is there.
  void remove(const std::string& name);
  void rename(const std::string& name, const std::string& new_name);

  [[nodiscard]] bool empty() const { return in_order_.empty(); }
  [[nodiscard]] std::size_t size() const { return in_order_.size(); }
  [[nodiscard]] const NamedTheorem* find(const std::string& name) const;
  [[nodiscard]] std::vector<NamedTheorem> all() const;
  [[nodiscard]] std::vector<NamedTheorem> mentioning(const std::string& function) const;
  // Those that mention an unknown that the claim leads to, by calls or through other such theorems. Of very
  // many, the nearest.
  [[nodiscard]] std::vector<Theorem> bearing_on(const System& system, const Claim& claim) const;

 private:
  using Serial = std::size_t;
  using Shelf = SharedMap<Serial, NamedTheorem>;

  void put(Serial serial, const NamedTheorem& stored);

  Shelf in_order_;
  SharedMap<std::string, Shelf> by_function_;
  SharedMap<std::string, Serial> by_name_;
  Serial next_ = 0;
};

}  // namespace knaster
