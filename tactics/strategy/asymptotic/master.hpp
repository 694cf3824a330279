// Orders by the kernel's master theorem, for equations that divide and conquer. They may have parameters.
#pragma once

#include "tactics/base/context.hpp"
#include "tactics/strategy/solve/solution.hpp"

namespace knaster {

// Proves a claim whose every bound is an O, an Omega or a Theta of a power of n and of its logarithm.
std::optional<Outcome> by_master_theorem(const Context& context, const Claim& claim);

// The order of the unknown, in each case that its parameters allow. Each outcome is one proved bound.
std::vector<Outcome> master_orders(const Context& context, const std::string& function);

}  // namespace knaster
