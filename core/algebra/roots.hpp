// A real number that is known as the one zero of a function on an interval. It is isolated by bisection with balls, and
// narrowed by the interval Newton method (Moore, 1966).
#pragma once

#include "core/algebra/poly.hpp"

namespace knaster {

// What an atom of the kind Root stands for.
struct Root {
  Poly equation;  // In `unknown()`. It is 0 at the number.
  Rational low;   // It has no other zero between these.
  Rational high;
  // The number lies inside this short interval, on which the equation is strictly monotone. The interval depends on the
  // number alone, so two atoms with one equation and one cell are the same.
  Rational cell_low;
  Rational cell_high;
  std::vector<Rational> coefficients = {};  // If the equation is a polynomial: from the constant up, which is not 0.
  mutable std::map<long, Ball> balls = {};  // By precision.

  static Atom unknown() { return Atom::variable("the root", false); }
  [[nodiscard]] Ball ball(long precision) const;
};

// Whether the function of `Root::unknown()` is shown to keep this sign from `low` to `high`.
bool keeps_sign(const Poly& function, int sign, const Rational& low, const Rational& high);

// The one zero, from `low` to `high`, of a function of `Root::unknown()` that has a value there. Throws OutsideDomain
// unless it is shown to have exactly one.
Poly only_zero(const Poly& function, const Rational& low, const Rational& high);

}  // namespace knaster
