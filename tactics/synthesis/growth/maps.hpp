// Equations that are not linear, read as maps that are iterated.
#pragma once

#include "tactics/recurrence/structure.hpp"

namespace knaster {

// f(n) = P(f(n-1)), for a polynomial P of degree 2 or more whose leading coefficient is positive. In the variable
// y = scale*(f + shift), the map is y^degree and terms of a degree that is at least 2 less.
struct PolynomialMap {
  int degree;
  Term scale;
  Rational shift;
  std::optional<Rational> rest;  // Those other terms, if the degree is 2.
};
std::optional<PolynomialMap> polynomial_map_of(const Structure& structure);

// The closed form from the point `start` on, where f is `value`, if the map is Chebyshev's y^2 - 2.
std::optional<Term> orbit_formula(const PolynomialMap& map, const Term& n, const Integer& start, const Rational& value);

// For f(n) = f(n-k) + h(f(n-j)), where h is small beside its argument: the order of the solution of f' = h(f).
std::optional<Term> order_of_slow_map(const Structure& structure);

// How far back the calls go, if the equation is not linear, calls only itself, and each call is at n less a number.
std::optional<int> reach_of_map(const Structure& structure);

}  // namespace knaster
