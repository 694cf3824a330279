// Terms as LaTeX mathematics, in the commands that both amsmath and GitHub know.
#pragma once

#include "core/term/claim.hpp"

namespace knaster {

std::string to_latex(const Term& term);
std::string to_latex(const Equation& equation);
std::string to_latex(const Claim& claim);
// For a comparison.
std::string to_latex(Op op);

}  // namespace knaster
