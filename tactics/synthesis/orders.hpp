// The orders of growth that an equation in one variable suggests.
#pragma once

#include "tactics/recurrence/structure.hpp"

namespace knaster {

// From its calls and costs, fastest first and ending with 1. Only 1 if they tell nothing. An exponent or a base
// with no closed form is rounded, and with `digits` so is a logarithm, in the direction that a bound on this side
// needs.
std::vector<Term> structural_orders(Observations& observations, const Structure& structure, Relation side,
                                    std::optional<int> digits = {});

// From how fast its values grow: lists of terms, each as above.
std::vector<std::vector<Term>> observed_orders(Observations& observations, const Structure& structure, Relation side);

// Fastest first, without repeats.
std::vector<Term> by_growth(const std::vector<Term>& terms);

}  // namespace knaster
