// Convolutions whose solution is a hypergeometric term, as that of Catalan's numbers is.
#pragma once

#include "tactics/recurrence/structure.hpp"

namespace knaster {

struct ConvolutionForm {
  Term value;  // In the equation's variable; it has the base cases that the formula misses.
  // With the formula for the calls, each term of the sum is G(k + 1) - G(k). This is G, in the sum's index.
  Term antidifference;
  Term order;
};

// For an equation with one sum of `f(k + a)*f(n - k + b)`. It is a candidate, which the first values suggest.
std::optional<ConvolutionForm> convolution_form(Observations& observations, const Structure& structure);

}  // namespace knaster
