// The sign of an expression in one large variable, from its expansion with a rigorous remainder.
#pragma once

#include "core/algebra/poly.hpp"

namespace knaster {

// The sign that `poly` has wherever it is defined and `3 <= from <= variable <= to`, if the expansion shows one.
std::optional<int> sign_beyond(const Poly& poly, const Atom& variable, const Integer& from,
                               const std::optional<Integer>& to, int order);

}  // namespace knaster
