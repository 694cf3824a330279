// How `solve` says what it found.
#pragma once

#include "repl/session/invocation.hpp"
#include "tactics/strategy/solve/summary.hpp"

namespace knaster {

// Makes the summary's claim the goal. The reply leads with the closed form or the order, and has the constants below.
void give_answer(Invocation& call, const Summary& summary);

}  // namespace knaster
