// Equations that are easier to solve than the user's, and whose solutions are candidates for it.
#pragma once

#include "core/term/claim.hpp"

namespace knaster {

// With these closed forms in place of their unknowns' calls. Nothing unless one of those is, or has, a nested call, or
// holds only from an entry.
std::optional<System> with_callees_solved(const System& system, const std::string& function,
                                          const std::vector<Bound>& closed_forms);

// That the callee's variables are at least the positive numbers which the caller starts them at.
Term entry_limits(const Equation& caller, const Equation& callee);

// With each size at one end of its range. Nothing if the unknown reaches no size.
std::optional<System> with_sizes_at_end(const System& system, const std::string& function, bool top);

}  // namespace knaster
