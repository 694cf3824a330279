// One attempt at a proof by induction: the choices that are made beforehand, and what came of them.
#pragma once

#include <algorithm>

#include "core/kernel/walker.hpp"
#include "tactics/base/context.hpp"
#include "tactics/base/reason.hpp"

namespace knaster::reason {

// The case of the equation in which a step was not proved, and what it lacks there.
struct OpenCase {
  enum class Lack : std::uint8_t {
    Comparison,  // `fact` itself.
    Callee,      // A bound on `fact`, a call of another unknown.
    Region,      // The hypothesis for `fact`, a call that leaves the claim's region.
  };
  Term guard;
  Term body;
  Lack lack;
  Term fact;
  bool above;
};

struct OpenObligation {
  Need need;
  std::optional<Valuation> at;  // Where it seems to fail.
  std::optional<OpenCase> cause = {};
};

}  // namespace knaster::reason

namespace knaster::induction {

struct Plan {
  Certificate certificate;  // All but its advice.
  // Bodies to enter on the way to a call that is left to the hypothesis. With 0, the claim must follow from the
  // premises.
  int unfold = 1;
  bool unfold_bounds = false;  // Enter the bodies of the unknowns that the bounds call, too.
  int variant = 0;             // Which witness to take for a ranged max or min, and how to treat sums.
  int most_points = 3000;      // That one call outside the region may be evaluated at.
};

// An obligation that was not proved.
struct Obligation {
  std::size_t bound = 0;
  Need::Kind kind = Need::Kind::Claim;
  Reason reason = {};
  std::optional<Point> point = {};  // Where it seems to fail, in the bound's variables.
};

struct Result {
  std::optional<Theorem> theorem = {};
  Obligation left = {};
  int variants = 1;             // How many there are to try.
  bool unbounded_call = false;  // A call had no bound on the side that was needed.

  [[nodiscard]] bool found() const { return theorem.has_value(); }
};

// Throws OutOfEffort.
Result follow(const Context& context, const Claim& claim, Plan plan);

// A call to which the hypothesis applies.
struct Transition {
  Sequent facts;
  const Bound* caller;
  std::string callee;
  std::vector<Poly> args;
};
// The calls for which a rank must drop.
std::vector<Transition> transitions_of(const Context& context, const Claim& claim, Plan plan);

}  // namespace knaster::induction
