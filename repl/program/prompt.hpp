// The prompt: line editing, history and completion, by readline.
#pragma once

#include "repl/program/runner.hpp"

namespace knaster {

// Reads commands from the terminal until `quit` or Ctrl-D.
void run_prompt(Runner& runner);

}  // namespace knaster
