// What `solve` has proved about an unknown.
#pragma once

#include "tactics/base/outcome.hpp"

namespace knaster {

struct Solution {
  // Each is proved, is one bound on the whole domain, and has the commands that prove it again. A bound that depends
  // on the parameters by cases, such as `a = 1`, has them as the cases of its value.
  std::optional<Outcome> lower = {};
  std::optional<Outcome> upper = {};
  bool exact = false;  // Both are then the same equality.
  // Proved orders of growth: one O, Omega or Theta each, whose condition may name the parameters.
  std::vector<Outcome> orders = {};
  // Auxiliary unknowns that the bounds call, which the session must define before it takes them.
  std::vector<Equation> definitions = {};
  bool may_define = false;  // Set beforehand, if whoever asked will do that.
  bool settled = false;     // The theory of its class has said all there is, so that no search need follow.
  Reason no_lower = {};     // Why that side is missing.
  Reason no_upper = {};
  std::optional<Bound> likely = {};  // A closed form that every sampled value fits, but that was not proved.
  bool interrupted = false;

  [[nodiscard]] bool finished() const { return exact || settled; }
};

}  // namespace knaster
