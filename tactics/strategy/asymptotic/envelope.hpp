// Orders of linear recurrences with polynomial coefficients, such as those of Motzkin and Apéry.
#pragma once

#include "tactics/strategy/asymptotic/multiples.hpp"
#include "tactics/synthesis/growth/ratios.hpp"

namespace knaster {

// Proves that the unknown stays between two multiples of the expansion's order.
std::optional<FarBounds> enclose_by_ratios(const Context& context, const Structure& structure,
                                           const RatioExpansion& expansion);

}  // namespace knaster
