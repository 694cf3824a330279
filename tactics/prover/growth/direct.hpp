// Proofs whose plan is known beforehand, so that nothing is sampled and only the inequalities are searched for.
#pragma once

#include "core/kernel/certificate.hpp"
#include "core/kernel/sequent.hpp"

namespace knaster {

using Refuter = std::function<std::optional<Proof>(const Sequent&)>;

// The certificate has all but its advice. The claim's own call is unfolded once, unless a premise that is a proposition
// speaks of it, and every other call is left to the hypothesis and the premises. `step` takes the place of the general
// search for the inequalities of the claim itself. Throws OutOfEffort.
std::optional<Theorem> prove_directly(const System& system, const Claim& claim, Certificate certificate,
                                      const Refuter& step = {});

// An equality by induction on the one variable, where each term of the one sum in the equation is G(k + 1) - G(k).
std::optional<Theorem> prove_by_telescoping(const System& system, const Bound& equality, const Term& antidifference);

// A proposition about n from `start` on, which is linear in the calls. It is evaluated at the first `reach` points, and
// after them follows from itself at the `reach` points before, and from the lemma, a proposition, at n.
std::optional<Theorem> prove_by_earlier_points(const System& system, const Proposition& proposition,
                                               const Integer& start, int reach,
                                               const std::optional<Theorem>& lemma = {});

}  // namespace knaster
