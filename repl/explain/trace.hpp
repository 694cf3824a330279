// What the kernel did for one bound of a theorem, found by following its certificate again.
#pragma once

#include "core/kernel/certificate.hpp"

namespace knaster::explain {

struct Trace {
  int unfoldings = 0;           // How many times over the equation was applied; 0 for a deduction from lemmas.
  std::vector<Term> evaluated;  // The calls that were run.
  // How the inequalities of the claim itself were shown.
  std::set<std::string> lemmas;
  bool by_dominance = false;
  // In each range's own index and the bound's variables.
  std::vector<std::pair<Term, UseRange>> ranges;
};

Trace trace_of(const Theorem& theorem, std::size_t bound);

}  // namespace knaster::explain
