// A command that a tactic hands to the user, to replay a proof or to get further. repl/wording spells it.
#pragma once

#include <variant>

#include "core/term/claim.hpp"

namespace knaster {

enum class Verb : std::uint8_t {
  Check,
  Hybrid,  // With the condition after `on`, if any.
  Unfold,  // With the number of times.
  Transfer,
  Terminates,
  Auto,
  Fit,
  Strengthen,  // With the claim.
  Propose,     // With the claim.
  Prove,       // With the claim.
  Qed,
  Repair,
  RepairLocal,
  RepairAdditive,  // With the term, if any.
  RepairPrecompose,
  RepairSides,
};

struct TacticCall {
  Verb verb;
  std::variant<std::monostate, int, Term, Claim> argument = {};

  friend bool operator==(const TacticCall&, const TacticCall&) = default;
};
using TacticCalls = std::vector<TacticCall>;

}  // namespace knaster
