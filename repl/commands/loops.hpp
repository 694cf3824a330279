// `load FILE.koat`, and `solve` for the programs that it reads.
#pragma once

#include "repl/session/invocation.hpp"

namespace knaster {

void load_program(Invocation& call, const std::string& path);
// False, and does nothing, unless the unknown came from such a file.
bool solve_program(Invocation& call, const Equation& equation);

}  // namespace knaster
