// The growth of a linear recurrence whose coefficients are rational functions, from the ratio of successive values.
#pragma once

#include "tactics/recurrence/structure.hpp"

namespace knaster {

// All its terms are in the equation's variable n.
struct RatioExpansion {
  std::vector<Term> weights;  // Of f(n-1), f(n-2), ...
  Term cost;
  bool monotone;   // Far out, no weight is negative.
  bool contracts;  // A bound on the earlier ratios gives a closer one on the next.
  Term ratio;      // f(n)/f(n-1), for the solution that grows fastest,
  Term error;      // and the size of its last term.
  Term small;      // The power of 1/n in which the series runs.
  Term logarithm;  // Of a function that has that ratio, as far as the order of growth can tell.
  Term order;      // A multiple of that function, as a person writes it: n!^k * r^n * exp(c*sqrt(n)) * n^a.
};

// Nothing unless the characteristic polynomial has a greatest positive root that is simple.
std::optional<RatioExpansion> ratio_expansion(const Structure& structure);

}  // namespace knaster
