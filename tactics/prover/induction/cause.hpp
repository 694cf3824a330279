// Why a step that fails at no point was still not proved.
#pragma once

#include "tactics/prover/induction/plan.hpp"

namespace knaster::induction {

// The reason, with the case and the missing fact if it is an open step.
Reason with_cause(const Context& context, const Claim& claim, const Reason& reason);

}  // namespace knaster::induction
