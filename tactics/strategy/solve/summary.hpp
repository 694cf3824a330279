// A solution as one goal, with what there is to say about it.
#pragma once

#include "tactics/strategy/solve/solve.hpp"

namespace knaster {

struct Summary {
  // The sides that were proved, as one proved claim; without them its orders; or else a claim with no bounds. The
  // details give the order of growth, the gap between the sides, and why a side is missing.
  Outcome outcome;
  bool exact = false;
  // The order of the unknown, as the kernel has checked it: a Theta, one for each case of the parameters, or an Omega
  // and an O.
  std::vector<Bound> order = {};
  bool lower_is_loose = false;  // That side is not shown to be of the order that a Theta gives.
  bool upper_is_loose = false;
  bool rounds_root = false;  // The sides have a decimal where the order has a `root`.
};

// The solution, as an equality if its sides are the same, and with its order if its formula does not show that.
Solution completed(const Context& context, Solution solution);

Summary summary_of(const Context& context, const Solution& solution);

}  // namespace knaster
