// The exact solution of an equation, or else the tightest pair of bounds that can be proved.
#pragma once

#include "tactics/base/context.hpp"
#include "tactics/strategy/solve/solution.hpp"

namespace knaster {

// Whether the answer may call auxiliary unknowns, as a sum over roots does.
enum class Definitions : std::uint8_t { None, Allowed };

// Out of effort, it gives the best so far. So it does when interrupted; every later `spend` then throws again.
Solution solve(const Context& context, const std::string& function, Definitions definitions = Definitions::None);

}  // namespace knaster
