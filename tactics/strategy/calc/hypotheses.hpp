// The points at which a link may mean to use the hypothesis, and whether it is available there.
#pragma once

#include "tactics/strategy/calc/facts.hpp"
#include "tactics/strategy/calc/task.hpp"

namespace knaster::calc {

// A part of the goal, at a point in the chain's variables.
struct Use {
  std::size_t part;
  Substitution point;

  [[nodiscard]] Term statement(const Task& task) const;
  [[nodiscard]] Term region(const Task& task) const;
  friend bool operator==(const Use&, const Use&) = default;
};

// The uses whose calls, sums or powers stand in the term. `here` is the point of the step.
std::vector<Use> uses_in(const Task& task, const Substitution& here, const Term& term);
// The uses so many steps back in one variable.
std::vector<Use> uses_just_before(const Task& task, const Substitution& here, int steps = 1);
Term statement_of(const Task& task, const std::vector<Use>& uses);

struct Availability {
  std::vector<Use> available;
  std::vector<Use> outside;  // They are lower, but may leave the claim's region.
  std::vector<Use> not_lower;
  std::vector<Rank> ranks;  // Those under which the lower ones are lower.
};
Availability availability(const Task& task, const Facts& facts, const Substitution& here, const std::vector<Use>& uses,
                          const std::vector<Rank>& ranks);

// The term, with the other side of each use in place of the side that stands in it.
Term with_hypothesis(const Task& task, const std::vector<Use>& uses, const Term& term, int direction);

}  // namespace knaster::calc
