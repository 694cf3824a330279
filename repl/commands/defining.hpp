// Putting equations into the state.
#pragma once

#include "repl/session/invocation.hpp"

namespace knaster {

// Echoes them, warns of their faults, and drops what rested on the equations that they replace.
void define_all(Invocation& call, const std::vector<Equation>& equations, const Definition& definition);
// For equations that have a value everywhere by their making, so that no fault need be sought.
void define_total(Invocation& call, const std::vector<Equation>& equations, const Definition& definition);

}  // namespace knaster
