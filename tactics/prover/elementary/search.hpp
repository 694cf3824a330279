// The search for the lines of one case.
#pragma once

#include "tactics/prover/elementary/moves.hpp"

namespace knaster::elementary {

// The lines from the difference to 0. At most `breadth` differences are expanded.
std::optional<std::vector<Line>> lines_for(const Assumptions& assumptions, const Fact& fact, int breadth);

}  // namespace knaster::elementary
