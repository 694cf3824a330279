// From bounds that hold far out to the answer of `solve`: multiples of one order, on the whole domain.
#pragma once

#include "tactics/base/context.hpp"
#include "tactics/strategy/solve/solution.hpp"

namespace knaster {

// From `threshold` on, the lemmas keep the unknown's ratio to the order between two positive numbers.
struct FarBounds {
  std::vector<Theorem> lemmas;
  Term order;
  double least;
  double most;
  Integer threshold;
};

// Sets both sides of the solution and its Theta, if they are proved. The unknown has one variable. A `root` in the
// order is rounded outwards in the sides.
bool set_multiples(const Context& context, const std::string& function, const FarBounds& far, Solution& solution);

// A bound that holds from `start` on, with a constant for the points before. The lemmas give it after `evaluated`.
std::optional<Outcome> on_whole_domain(const Context& context, const Bound& far, const Integer& start,
                                       const Integer& evaluated, const std::vector<Theorem>& lemmas);

// A decimal of so many digits on that side of a positive value.
Term with_digits(double value, int digits, bool above);

}  // namespace knaster
