// Bounds on programs: systems of equations that are loops.
#pragma once

#include "tactics/base/context.hpp"
#include "tactics/strategy/solve/solution.hpp"

namespace knaster {

struct ProgramBound {
  std::optional<Outcome> upper = {};      // Proved, on the unknown's whole domain.
  std::optional<Theorem> locations = {};  // What it follows from: a bound at each loop's head, on its invariant.
  int degree = 0;                         // Of that bound, as a polynomial in the size of the arguments.
  // Without a bound: the head of the loop that has none. With a reason, that is where the search stopped.
  std::string loop = {};
  bool lacks_rank = true;  // Or else the loop has a rank, whose size on entry has no bound.
  Reason reason = {};
};

ProgramBound bound_program(const Context& context, const std::string& function);

// The solvers. The first gives an upper bound, if there is none yet.
void bound_loops(const Context& context, const std::string& function, Solution& solution);
// The second is for systems without choices.
void solve_loops_exactly(const Context& context, const std::string& function, Solution& solution);

}  // namespace knaster
