// Random equations, each with a claim that is true, or nearly.
#pragma once

#include "core/term/claim.hpp"
#include "tests/soundness/dice.hpp"

namespace knaster::soundness {

struct Problem {
  System system;
  Claim claim;
};

// Nothing if the dice gave text that the parser refuses.
std::optional<Problem> random_problem(Dice& dice);

// As a script.
std::string to_script(const Problem& problem);

}  // namespace knaster::soundness
