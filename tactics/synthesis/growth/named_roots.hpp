// Exponents and bases of growth, each in its plainest exact form: a fraction, a logarithm, a surd, or else a `root`.
#pragma once

#include "core/term/term.hpp"
#include "tactics/algebra/numeric/linear.hpp"

namespace knaster {

struct WeightedRate {
  Term weight;
  Term rate;
};
// The p for which the weights times rate^p add up to 1. Nothing unless the weights are positive and the rates between
// 0 and 1, as far as they are numbers; nor where the rates differ and there are parameters.
std::optional<Term> balancing_exponent(const std::vector<WeightedRate>& calls);

struct AlgebraicNumber {
  Term value;
  Term root;  // The same as a `root` of its minimal polynomial.
  int degree;
};
// The greatest positive root of the polynomial, whose coefficients are from the constant up, if it is a simple one.
std::optional<AlgebraicNumber> greatest_root(const Vector& polynomial);

}  // namespace knaster
