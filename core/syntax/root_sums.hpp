// `sum(W*r^E for r in roots(P))`, for polynomials W and P in r. As a function of E it satisfies the recurrence whose
// characteristic polynomial is P, so it is lowered to a call of an unknown with that equation, and no complex number
// is ever met. The unknown's name spells W and P, so that equal sums are one unknown.
#pragma once

#include "core/algebra/poly.hpp"
#include "core/term/equation.hpp"

namespace knaster {

struct RootSum {
  std::string root;  // The letter r.
  Term weight;       // The coefficients of both are polynomials in the parameters,
  Term polynomial;   // and the leading one of this is a number.
  Term exponent;     // It does not read r.
};

Term lowered(const RootSum& sum, Span span = {});
// Whether it is the name of such an unknown.
bool is_root_sum(const std::string& function);
std::optional<RootSum> root_sum_of(const Term& term);
// How the call is written, before its argument and after it.
std::pair<std::string, std::string> root_sum_spelling(const std::string& function);

Equation root_sum_equation(const std::string& function);
// The equations of the sums in the term that the system lacks.
std::vector<Equation> root_sums_in(const Term& term, const System& system);
// The degree of P, from the equation.
int root_count(const Equation& equation);

inline constexpr int kMostRoots = 200;
// Nothing unless the term is a polynomial in these letters.
std::optional<Poly> as_polynomial(const Term& term, const std::set<std::string>& letters);
// The coefficients of 1, r, r^2, ...
std::vector<Poly> powers_of_root(const Poly& polynomial, const std::string& root);

}  // namespace knaster
