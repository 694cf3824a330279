// From finished chains to a theorem of the goal.
#pragma once

#include "tactics/base/outcome.hpp"
#include "tactics/strategy/calc/chain.hpp"

namespace knaster::calc {

// A part of the goal, or one side of an equation, and where no chain shows it.
struct Gap {
  Term statement;
  Term condition;
  Substitution example = {};
};

struct Conclusion {
  std::optional<Outcome> outcome = {};  // If no gap is left: proved, refuted by a base case, or unknown.
  std::vector<Gap> gaps = {};
  Term base = truth(false);  // The points that were left to evaluation, or to the equation's base cases.
  std::optional<Link> false_base = {};
};

Conclusion conclude(const Context& context, const Task& task, const std::vector<CheckedChain>& chains);

}  // namespace knaster::calc
