// Equations and claims as Python: functions that run, or SymPy expressions.
#pragma once

#include "core/term/claim.hpp"

namespace knaster {

struct Finding {
  Claim claim;         // Without holes.
  std::string status;  // In words, for a comment.
};

// An unknown `f` becomes `f`, and its bounds `f_lower`, `f_upper` and `f_formula`, numbered from the second on.
std::string as_python(const System& system, const std::vector<Finding>& findings);
std::string as_sympy(const System& system, const std::vector<Finding>& findings);

}  // namespace knaster
