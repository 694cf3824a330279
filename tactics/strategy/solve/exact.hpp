// Exact solutions of linear equations, and of those that become linear.
#pragma once

#include "tactics/base/context.hpp"
#include "tactics/strategy/solve/solution.hpp"

namespace knaster {

// This leaves to the search the sums of roundings and the lines with several ends, which that often writes better.
void solve_exactly(const Context& context, const std::string& function, Solution& solution);
// This takes those too.
void solve_exactly_with_sums(const Context& context, const std::string& function, Solution& solution);

// The equations that the unknown reaches, with a positive parameter for each constant that was taken to be 1. Nothing
// if there is no such constant.
std::optional<System> with_constants_open(const System& system, const std::string& function);

}  // namespace knaster
