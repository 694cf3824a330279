// Constants that were taken to be 1: the solution for every positive value of them.
#pragma once

#include "repl/session/invocation.hpp"

namespace knaster {

// Proved about the equations with those constants as parameters. Nothing if there are none, or no exact solution.
std::optional<Outcome> solution_for_every_constant(const State& state, const std::string& function);

// Says that solution, if there is one, and gives its text. The goal stays one about the constants as they were taken.
std::optional<std::string> say_solution_for_every_constant(Invocation& call, const std::string& function);

}  // namespace knaster
