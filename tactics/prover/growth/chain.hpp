// Refutes facts that are linear in the calls, with coefficients in one variable.
#pragma once

#include "core/kernel/sequent.hpp"

namespace knaster {

// The variable is an integer with a lower limit. Throws OutOfEffort.
std::optional<Proof> refute_chain(const Sequent& facts, const Atom& variable);
// From the facts that have no call in them.
std::optional<Proof> refute_without_calls(const Sequent& facts);

}  // namespace knaster
