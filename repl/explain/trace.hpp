// What the kernel did for one part of a certificate, as far as the outline of a proof depends on it.
#pragma once

#include "core/kernel/certificate.hpp"

namespace knaster::explain {

struct Trace {
  int unfoldings = 0;  // How many times over the equation was applied; 0 for a deduction from lemmas.
  // In each range's own index and the claim's variables.
  std::vector<std::pair<Term, UseRange>> ranges;
};

Trace trace_of(const Theorem& theorem, std::size_t part);

}  // namespace knaster::explain
