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

// Sets both sides of the solution and its Theta, if they are proved. The unknown has one variable.
bool set_multiples(const Context& context, const std::string& function, const FarBounds& far, Solution& solution);

// A number of two digits on that side of a positive value.
Term two_digits(double value, bool above);

}  // namespace knaster
