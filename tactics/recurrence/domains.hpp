// What an equation's domain allows that its author may not have meant.
#pragma once

#include "core/term/equation.hpp"

namespace knaster {

// A variable that the condition mentions loses its default `>= 0`. These are those that may then sink without limit,
// though nothing asks for negative values: `k` and `N` under `for k <= N`. If a floor under one of them holds up
// the rest, that one is first.
std::vector<std::string> without_floor(const Equation& equation);

}  // namespace knaster
