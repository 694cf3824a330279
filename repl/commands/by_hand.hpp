// What other commands need of `calc`.
#pragma once

#include "repl/session/invocation.hpp"

namespace knaster {

// Whether a line with no command word belongs to a chain.
bool is_rest_of_chain(std::string_view line, const State& state);
// Gives the hint for a chain in progress, at a level from 1 to 3, or at the next one for 0. False if there is no chain.
bool hint_at_chain(Invocation& call, int level);

}  // namespace knaster
