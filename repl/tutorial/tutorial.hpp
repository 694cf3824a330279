// The `tutorial` command.
#pragma once

#include "repl/session/invocation.hpp"

namespace knaster {

void tutorial(Invocation& call);

}  // namespace knaster
