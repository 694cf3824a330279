// The meaning of `root(E for x in A..B)`.
#pragma once

#include "core/algebra/poly.hpp"
#include "core/term/term.hpp"

namespace knaster {

// The number, in normal form. Throws InputError unless E is shown to have a value everywhere from A to B, and exactly
// one zero there.
const Poly& value_of_root(const Term& root);

}  // namespace knaster
