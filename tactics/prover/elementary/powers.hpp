// Polynomials of the kernel, read as sums of products of powers: `n*exp(ln(n)*3/5)` is n to the power 8/5.
#pragma once

#include "core/algebra/poly.hpp"

namespace knaster::elementary {

// Each base with its exponent. The base of a plain exponential is exp(1).
using Powers = std::map<Poly, Poly>;

Powers powers_of(const Monomial& monomial);
Poly raised(const Poly& base, const Poly& exponent);
Poly value_of(const Powers& powers);
bool is_whole_number(const Poly& exponent);

struct Group {
  Poly cofactor;
  Powers powers;
};
// The terms, gathered by what is neither a constant nor a variable. A fractional power of a sum takes in the factors
// of its cofactor that are that sum.
std::vector<Group> groups_of(const Poly& poly);

// With no denominator left at the top level: `poly = top / value_of(bottom)`.
struct Fraction {
  Poly top;
  Powers bottom;
};
Fraction fraction_of(const Poly& poly);
// Whether it is 0, perhaps only over a common denominator.
bool vanishes(const Poly& poly);

// The derivative in a variable. Nothing if that occurs in a floor, a factorial or an opaque atom.
std::optional<Poly> derivative_of(const Poly& poly, const Atom& variable);

}  // namespace knaster::elementary
