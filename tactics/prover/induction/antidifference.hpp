// Closed forms for sums, and bounds on sums by integrals.
#pragma once

#include "core/kernel/sequent.hpp"

namespace knaster::induction {

struct Antidifference {
  Poly poly;
  bool skips_first = false;  // It has no value, or is no bound, at the least index.
};

// A function whose derivative in k is the polynomial, for sums of powers and of powers times a logarithm.
std::optional<Poly> integral(const Poly& poly, const Atom& k);

// G such that G(k + 1) - G(k) equals the term (side 0), or seems to lie above (1) or below it (-1) under the facts.
std::optional<Antidifference> antidifference(const Poly& term, const Atom& k, int side, const Sequent& facts);

}  // namespace knaster::induction
