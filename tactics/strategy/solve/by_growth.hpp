// The solvers that find the order of growth where there is no formula. Each fits a row of the table in solvers.cpp.
#pragma once

#include "tactics/base/context.hpp"
#include "tactics/strategy/solve/solution.hpp"

namespace knaster {

// Divide and conquer. With parameters its cases are the answer; without, constants are found too.
void solve_by_master_theorem(const Context& context, const std::string& function, Solution& solution);
void solve_cases_by_master_theorem(const Context& context, const std::string& function, Solution& solution);

// Calls at roots of the variable.
void solve_by_change_of_variable(const Context& context, const std::string& function, Solution& solution);

// Linear, with polynomial coefficients and no cost.
void solve_by_ratios(const Context& context, const std::string& function, Solution& solution);

// The same with a cost, and maps that settle. The search finds tighter constants for these, so this is only for where
// it has left sides of different orders.
void mend_loose_sides(const Context& context, const std::string& function, Solution& solution);

// A convolution, if its solution is a multiple of Catalan's numbers.
void solve_convolution(const Context& context, const std::string& function, Solution& solution);

// Not linear, with calls a fixed number of steps back.
void solve_as_map(const Context& context, const std::string& function, Solution& solution);

// The order that the class of the equation suggests, for the kernel to hold against a formula with factorials.
std::optional<Term> predicted_order(const System& system, const std::string& function);

// The Theta of an unknown whose formula does not show it, such as a sum over roots.
std::vector<Outcome> orders_by_class(const Context& context, const std::string& function);

}  // namespace knaster
