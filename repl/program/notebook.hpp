// What a notebook needs: a session that takes whole cells, and the Jupyter kernel that speaks to it.
#pragma once

#include "repl/program/runner.hpp"

namespace knaster {

// Answers the requests on standard input, one JSON object a line, until it ends.
void serve_cells(Runner& runner);
// Registers the kernel `knaster` for this user. Throws InputError.
void install_kernel();

}  // namespace knaster
