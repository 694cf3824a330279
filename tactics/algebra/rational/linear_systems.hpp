// Linear equations whose coefficients have parameters. A solution holds for all values of those but the zeros of its
// denominators.
#pragma once

#include "tactics/algebra/rational/rational_function.hpp"

namespace knaster::rational {

using Row = std::vector<Poly>;

// Polynomials x with no common factor, the last primitive and so not 0, for which each `row . x` is 0.
std::optional<Row> null_vector(std::vector<Row> rows, std::size_t columns);

// Each equation is its coefficients and then its right side. Unknowns that are left free are 0.
std::optional<std::vector<RationalFunction>> solve_linear(const std::vector<std::vector<RationalFunction>>& equations,
                                                          std::size_t unknowns);

using Matrix = std::vector<std::vector<RationalFunction>>;
// A basis of the vectors x for which each `row . x` is 0. Each ends, before its trailing zeros, in a 1 at a column
// where the others have 0, and they are in the order of those columns.
Matrix null_space(Matrix rows, std::size_t columns);
RationalFunction determinant(Matrix rows);

}  // namespace knaster::rational
