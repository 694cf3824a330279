// The solvers, one for each class of equation.
#pragma once

#include "tactics/base/budgets.hpp"
#include "tactics/base/context.hpp"
#include "tactics/strategy/solve/solution.hpp"

namespace knaster {

// When a solver has its turn. The search among sampled values comes between these, unless there are parameters.
enum class Turn : std::uint8_t {
  First,             // Before any value is sampled.
  AfterClosedForms,  // Once the search has found no closed form, and before it fits bounds.
  Last,              // Once it has fitted bounds.
};

// A solver decides from the equation whether it is of its class, and returns at once if not. It adds to the solution
// only what the kernel has proved. What it has added stays if it then runs out of effort.
struct Solver {
  Turn turn;
  Stage stage;
  void (*solve)(const Context& context, const std::string& function, Solution& solution);
};

// Runs the solvers of this turn in order, until the solution is finished. Says whether it is.
bool run_solvers(Turn turn, const Context& context, const std::string& function, Solution& solution);

}  // namespace knaster
