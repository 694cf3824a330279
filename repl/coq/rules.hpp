// The kernel's rules for inequalities, as steps in Coq.
#pragma once

#include "repl/coq/branch.hpp"

namespace knaster::coq {

// Follows a refutation of the branch's facts, and so closes its goal.
void follow(Branch branch, const Proof& proof);

// lemmas.cpp
void apply_lemma(Branch& branch, const Lemma& step);

// covering.cpp
void refute_by_enumeration(Branch& branch, const Enumerate& step);
void refute_by_dominance(Branch& branch, const Dominance& step);
// Splits into one branch for each value of an integer that is known to lie in the range.
void for_each_value(Branch branch, const Poly& integer, const Integer& low, const Integer& high,
                    const std::function<void(Branch&, const Integer&)>& visit);

// expansions.cpp. Closes the goal if an expansion of this order shows that the known fact is false within the known
// limits of the variable, which start at 3 or later.
bool refute_by_expansion(Branch branch, const Fact& fact, const Atom& variable, int order);

}  // namespace knaster::coq
