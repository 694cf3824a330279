// Whether the work in a state solves an exercise.
#pragma once

#include "repl/session/state.hpp"
#include "repl/tutorial/lesson.hpp"

namespace knaster {

// Nothing if it is solved, or else what is missing, in words that do not give the answer away. `given` is the state in
// which the exercise was set; its equations must stand, and its abbreviations give the exercise's names their meaning.
std::optional<std::string> shortfall(const Exercise& exercise, const State& given, const State& state);

}  // namespace knaster
