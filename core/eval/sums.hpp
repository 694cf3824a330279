// The machine goes on from its last result when a sum only gets longer. That makes an equation over its whole history
// linear, but only if the body of the sum mentions no variable besides the index.
#pragma once

#include <optional>

#include "core/term/term.hpp"

namespace knaster {

// An equal term, defined at the same points, whose sums have such bodies: `sum(f(k) + f(n-k) for k in 1..n-1)` becomes
// two sums of `f(k)`. Nothing if there is no need, or no way.
std::optional<Term> separated(const Term& sum);

}  // namespace knaster
