// The step of a doubly exponential bound on the orbit of a polynomial.
#pragma once

#include "core/kernel/sequent.hpp"

namespace knaster {

// Refutes facts about one call, of which one compares it with an exponential and another has that to this power.
// Throws OutOfEffort.
std::optional<Proof> refute_by_raising(const Sequent& facts, int degree);

}  // namespace knaster
