// Closed forms by the theory of an equation's class, with no sampled values. Nothing here is proved.
#pragma once

#include "tactics/synthesis/linear/sequence.hpp"

namespace knaster::linear {

// For an unknown of one variable, by cases on the parameters where that is needed. It may throw LimitError.
std::optional<Answer> closed_form(const System& system, const std::string& function, OpenSums sums);

// For an unknown of several variables with one call, which moves them along a line.
struct LineAnswer {
  Term formula;
  Term rank;
  int exits;  // The guards that may end the line.
};
std::optional<LineAnswer> closed_form_along_line(const Equation& equation, OpenSums sums);

// `{ value if guard; otherwise }`, with no cases inside its cases.
Term joined_cases(const Term& guard, const Term& value, const Term& otherwise);

}  // namespace knaster::linear
