// Induction for a closed form whose solver has said how the step goes. It needs no search and no sampled values.
#pragma once

#include "tactics/base/context.hpp"

namespace knaster::identity {

// For unknowns of one variable n.
struct Induction {
  Integer from;              // From here on, the step meets only the last case of the equations and of the formulas.
  std::set<int> shifts;      // It uses the hypothesis at n less each of these.
  Integer period = 1;        // On each residue modulo this, the formulas have no floor, cosine or alternating sign.
  bool differences = false;  // It also uses the equation at n - 1, to cancel a sum over the whole history.
  std::vector<Term> lemmas = {};  // Equalities in n that are proved by the same induction.
};

// The claim has one equality on the whole domain for each unknown of a system. The theorem is about the first alone.
// The premises give the other unknowns that they call.
std::optional<Theorem> prove_sequence(const Context& context, const Claim& claim, const Induction& induction,
                                      std::vector<Theorem> premises);

// For one unknown of any number of variables, each of whose calls lowers the rank.
std::optional<Theorem> prove_by_rank(const System& system, const Bound& bound, const Term& rank);

}  // namespace knaster::identity
