// Sequences in n as sums of products, each split into the factors that the solvers can shift.
#pragma once

#include "tactics/synthesis/linear/field.hpp"

namespace knaster::linear {

// `coefficient(n) * base^n * factorials * rest(n)`.
struct Part {
  Scalar coefficient = scalar(1);
  Scalar base = scalar(1);
  std::map<Poly, int> factorials = {};  // From an argument, which is affine in n, to an exponent.
  Term rest = 1;
  std::optional<Scalar> rest_ratio = scalar(1);  // rest(n)/rest(n - 1), if that is rational.
};
using Parts = std::vector<Part>;

// The product of the reciprocals, which has a value without a proof that the product is not 0.
Term reciprocal_product(const Term& product);

Part opaque_part(Term term);
Part operator*(Part a, const Part& b);
Part reciprocal(const Part& part);
Parts operator*(const Parts& a, const Parts& b);
// Joins it to the part that is a rational multiple of it.
void add_part(Parts& sum, const Part& part);
Parts operator+(Parts a, const Parts& b);

Parts parts_of(Field& field, const Term& term);

// Whether it is a polynomial times a power.
bool is_exponential(const Field& field, const Part& part);
// Nothing unless the sum is a rational function.
std::optional<Scalar> as_rational(const Parts& sum);
// The quotient of all its factors but the coefficient by the same at n - 1, if that is rational.
std::optional<Scalar> shape_ratio(const Field& field, const Part& part);
// With `slope*n + offset` in place of n.
Part composed(const Field& field, Part part, const Integer& slope, const Integer& offset);
Scalar value_at(Field& field, const Parts& sum, const Integer& point);

// As a person would write it, with `index`, which is affine, in place of n. Its values from `start` on must not change.
Term write_parts(const Field& field, const Parts& sum, const Poly& index, const Integer& start);
// By the powers of x.
Term write_polynomial(const Field& field, const Poly& polynomial, const Atom& x);
// `values[n % values.size()]`, by cases.
Term by_residue(const Field& field, const std::vector<Term>& values);

}  // namespace knaster::linear
