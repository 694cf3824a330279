// An equation, or the induction step of a bound on it, in the languages of other tools.
#pragma once

#include "core/term/claim.hpp"

namespace knaster::benchmark {

// Programs that print one line, "answer: " and then a closed form or "none". Each solver takes one recurrence without
// guards, and its first values. An equation that cannot be put so is given as it stands, for the solver to refuse.
std::string for_sympy(const Equation& equation);
std::string for_maxima(const Equation& equation);

// SMT-LIB that is unsatisfiable if the step holds. It says nothing of termination.
std::string for_z3(const Equation& equation, const Bound& bound);

}  // namespace knaster::benchmark
