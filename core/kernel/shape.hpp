// What follows from the mere shape of equations and certificates.
#pragma once

#include "core/kernel/certificate.hpp"

namespace knaster {

// The unknowns, among those that the roots reach, whose every value is an integer.
std::set<std::string> integer_valued(const System& system, const std::set<std::string>& roots);

// The same set, which is not built while the questions follow the calls of plain unknowns.
class IntegerValued {
 public:
  IntegerValued(System system, std::set<std::string> roots);
  [[nodiscard]] bool contains(const std::string& name) const;

 private:
  System system_;
  std::set<std::string> roots_;
  mutable std::set<std::string> reached_;  // Some of what the roots reach.
  mutable std::optional<std::set<std::string>> all_;
};

// How a function that satisfies the inequations compares with the run, which reads each as an equation. Nothing if the
// inequations point both ways, or if a call of one is not plainly in a rising position.
std::optional<Sense> sense_of_run(const System& system, const std::string& function);

// Whether it has only operations that are defined everywhere.
bool always_has_value(const Term& term);

// The condition that the variables are a point of the set.
Term membership(const FiniteSet& set, const std::vector<std::string>& variables);

}  // namespace knaster
