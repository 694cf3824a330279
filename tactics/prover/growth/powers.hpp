// The step of a bound on a map that has powers or logarithms of its calls.
#pragma once

#include "core/kernel/sequent.hpp"

namespace knaster {

// Refutes facts about one call, of which one compares it with an exponential and another has that to this power.
// Throws OutOfEffort.
std::optional<Proof> refute_by_raising(const Sequent& facts, int degree);

// Refutes facts of which one adds up calls, their positive powers and their logarithms, and others bound the calls.
// Throws OutOfEffort.
std::optional<Proof> refute_by_monotonicity(const Sequent& facts);

}  // namespace knaster
