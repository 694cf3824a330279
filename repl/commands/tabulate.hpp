// `table`: the solution beside the goal's bounds and their measures.
#pragma once

#include "repl/session/invocation.hpp"

namespace knaster {

void tabulate(Invocation& call);

}  // namespace knaster
