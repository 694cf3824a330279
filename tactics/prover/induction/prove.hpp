// The search over plans.
#pragma once

#include "tactics/prover/induction/plan.hpp"
#include "tactics/prover/proving.hpp"

namespace knaster::induction {

struct Options {
  Means means = {};
  bool unfold_bounds = false;
  bool bare = false;                                     // Use no companion, and only theorems on callees.
  std::vector<std::optional<FiniteSet>> evaluated = {};  // For each bound, if the user gave them.
};

Attempt attempt(const Context& context, const Claim& claim, const Options& options);
// The smallest box that holds the points of the bound's region that meet the condition, if they are finitely many.
std::optional<FiniteSet> enclose(const System& system, const Bound& bound, const Term& condition);

}  // namespace knaster::induction
