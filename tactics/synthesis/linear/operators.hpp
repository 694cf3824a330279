// The rational and hypergeometric solutions of a linear recurrence operator whose coefficients are rational in n.
#pragma once

#include "tactics/synthesis/linear/field.hpp"

namespace knaster::linear {

// It takes y to the sum of `operator[j](n) * y(n - j)`. Its first and last coefficients are not 0.
using Operator = Scalars;

// The operator takes y to `right[0]`, less a combination of the other right sides.
struct RationalSolution {
  Scalar y;
  Scalars multiples;  // Of the others. The earliest that will do are used.
};
std::optional<RationalSolution> rational_solution(const Field& field, const Operator& left, const Scalars& right);

// Passes on y(n)/y(n - 1) for hypergeometric terms y that the operator takes to 0, until `take` says that it has
// enough.
void find_hypergeometric_solutions(const Field& field, const Operator& left,
                                   const std::function<bool(const Scalar&)>& take);

// The integer h for which p(n) = q(n + h), for irreducible polynomials that read n.
std::optional<Integer> shift_from(const Field& field, const Poly& q, const Poly& p);
// The irreducible factors that read n.
std::map<Poly, int> moving_factors(const Field& field, const Poly& polynomial);

}  // namespace knaster::linear
