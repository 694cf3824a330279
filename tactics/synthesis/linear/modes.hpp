// The solutions of a recurrence with constant coefficients, one for each irreducible factor of its characteristic
// polynomial, and the ways to write them with real numbers.
#pragma once

#include "tactics/synthesis/linear/recurrence.hpp"

namespace knaster::linear {

// The sum over the roots r of the polynomial, and over i, of `weights[i](n) * r^(n - origin + i)`.
struct Mode {
  Scalars steps;    // The polynomial is x^d - steps[0]*x^(d - 1) - ... - steps[d - 1].
  Scalars weights;  // d polynomials in n.
  Integer origin = 0;
};

// The sums of the 0th, 1st, ... powers of the roots.
Scalars power_sums(const Scalars& steps, std::size_t count);

// As powers of its roots, if those are rational or real square roots.
std::optional<Parts> as_powers(Field& field, const Mode& mode);
// As a sum over roots.
Parts as_root_sums(const Field& field, const Mode& mode);
// The shortest way to write the modes and the rest: with powers, sines and cosines, cases by residue, a floor, or sums
// over roots.
Formula shortest_form(Field& field, const std::vector<Mode>& modes, const Parts& rest, const Integer& start);

}  // namespace knaster::linear
