// How the walker reads a sum or a product before it walks it.
#pragma once

#include "core/kernel/walker.hpp"

namespace knaster {

// If a sum adds two calls, and one is the other read from the far end, as f(n-1-k) is f(k) in 0..n-1, either may stand
// for both: the run makes the same calls, and their total is the same. `index` is a new variable.
Term unmirrored(const Term& sum, const Poly& first, const Poly& last, const Frame& frame, const Poly& index);

Pattern pattern_of_range(const Term& range, Environment outer);

}  // namespace knaster
