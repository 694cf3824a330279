// The signs of polynomials, from the limits on their variables.
#pragma once

#include "tactics/prover/inequality/branch.hpp"

namespace knaster::identity {

// 1 or -1, once the branch knows that the polynomial has that sign. 0 if it was not found to have one.
int establish_sign(inequality::Branch& branch, const Poly& poly);

}  // namespace knaster::identity
