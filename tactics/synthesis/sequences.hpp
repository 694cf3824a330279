// The exact solvers, at the service of the search, for equations in one variable that are outside their classes.
#pragma once

#include "tactics/recurrence/structure.hpp"

namespace knaster {

namespace linear {
enum class OpenSums : std::uint8_t;
}

// For an equation whose values, as those of one with `max` may, satisfy a recurrence with constant coefficients.
std::optional<Term> by_guessed_recurrence(Observations& observations, const Structure& structure);

// For an inequation, or a domain that ends: the closed form of the equation on the domain that goes on.
std::optional<Term> as_plain_equation(const System& system, const Structure& structure, linear::OpenSums sums);

// For `f(n) = a(n)*f(n - 1) + b(n)` with a rational function a: a solution with b = 0, if factorials can write it.
std::vector<Term> homogeneous_solutions(Observations& observations, const Structure& structure);

// A polynomial in one variable as a product, if that is no longer. Any other term stays as it is.
Term factored(const Term& term);

}  // namespace knaster
