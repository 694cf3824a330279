// Small changes to a problem and to its certificate, of the kinds that turn a proof into a near miss.
#pragma once

#include "core/kernel/certificate.hpp"
#include "tests/soundness/generator.hpp"

namespace knaster::soundness {

void mutate(Problem& problem, Dice& dice);
void mutate(Certificate& certificate, Dice& dice);

}  // namespace knaster::soundness
