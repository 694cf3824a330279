// Has the kernel check the bounds that were found for a program.
#pragma once

#include "tactics/prover/proving.hpp"
#include "tactics/synthesis/loops/bounds.hpp"

namespace knaster::loops {

// The theorem of all the bounds.
Attempt certify(const Context& context, const LoopBounds& bounds);
// From that theorem, one bound on the unknown's whole domain.
Attempt entry_bound(const System& system, const Theorem& theorem, const std::string& function);
// A bound that the theorem implies without a step.
Attempt from_premise(const System& system, const Bound& bound, const Theorem& theorem);

}  // namespace knaster::loops
