// The growth of equations that are not linear.
#pragma once

#include "tactics/base/context.hpp"
#include "tactics/recurrence/structure.hpp"
#include "tactics/strategy/solve/solution.hpp"

namespace knaster {

// Each sets both sides of the solution, or says that it could not.

// The closed form where there is one, and otherwise bounds such as 2^(0.58*2^n) and 2^(0.59*2^n).
bool set_by_polynomial_map(const Context& context, const Structure& structure, Solution& solution);
// Multiples of the order of a map that moves slowly.
bool set_by_slow_map(const Context& context, const Structure& structure, Solution& solution);
// Constants about a fixed point that its values settle at.
bool set_by_fixed_point(const Context& context, const Structure& structure, Solution& solution);

}  // namespace knaster
