// The exact solution of an equation, or else the tightest pair of bounds that can be proved.
#pragma once

#include "tactics/base/context.hpp"
#include "tactics/strategy/solve/solution.hpp"

namespace knaster {

// Out of effort, it gives the best so far. So it does when interrupted; every later `spend` then throws again.
Solution solve(const Context& context, const std::string& function);

}  // namespace knaster
