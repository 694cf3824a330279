// The shapes of bounds that an equation's structure suggests. All terms are in the variables of its equation.
#pragma once

#include "core/term/claim.hpp"

namespace knaster {

class Observations;
struct Structure;

// Terms that a tight bound on this side (AtMost or AtLeast) is likely to combine, fastest growth first and ending
// with 1: powers of the characteristic roots, the Akra-Bazzi exponent, the summed cost, and the orders below them.
// An exponent or a base with no closed form is rounded towards the side.
std::vector<Term> growth_terms(const System& system, const std::string& function, Relation side);

// Right-hand sides with holes, for `fit`, the most promising first. Base cases are copied from the equation.
std::vector<Term> bound_templates(const System& system, const std::string& function, Relation side);

// Terms to be combined with a hole for each: in one formula, or in one for each recursive case.
struct Basis {
  std::vector<Term> terms;
  bool by_case = false;
  double worth_above = 0;  // It can wait while an earlier basis gives a smaller relative gap than this.

  friend bool operator==(const Basis& a, const Basis& b) { return a.terms == b.terms && a.by_case == b.by_case; }
};
std::vector<Basis> bases_for(Observations& observations, const Structure& structure, Relation side);
Term template_of(const Structure& structure, const Basis& basis, const std::string& prefix);

// The bound's value without the cases at which its last formula gives the same.
Term without_idle_cases(const System& system, const Bound& bound);

// `?P0*terms[0] + ?P1*terms[1] + ...`, where P is the prefix.
Term combination(const std::vector<Term>& terms, const std::string& prefix);

}  // namespace knaster
