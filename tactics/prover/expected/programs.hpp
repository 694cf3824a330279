// Proofs of the user's own bounds by the kernel's rule for programs.
#pragma once

#include "tactics/prover/proving.hpp"

namespace knaster {

// Whether the unknown reaches a choice, or many `least` unknowns that only add costs to calls.
bool is_program(const System& system, const std::string& function);

// For upper bounds. The stored theorems may supply those of the loops that the claim leaves out.
Attempt prove_program(const Context& context, const Claim& claim);

}  // namespace knaster
