// The link that a textbook would write next. Each is checked before it is offered.
#pragma once

#include "tactics/strategy/calc/chain.hpp"

namespace knaster::calc {

struct NextLink {
  enum class Move : std::uint8_t { Unfold, Peel, Hypothesis, Unround, Finish };
  Move move;
  Op relation;
  Term term;
};

// From the last term that the good links reach.
std::optional<NextLink> find_next_link(const Context& context, const Task& task, const CheckedChain& chain);

}  // namespace knaster::calc
