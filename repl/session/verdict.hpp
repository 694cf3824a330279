// What a tactic found, in words and in the fields of a reply.
#pragma once

#include "repl/session/reply.hpp"
#include "repl/session/state.hpp"

namespace knaster {

// "proved: f(n) <= n", in the tone of the status.
Paragraph headline(Status status, const Claim& claim);
// Adds the headline, the details, the failure with its numbers, and the suggestions.
void describe(const Outcome& outcome, Reply& reply, int width);
// Sets the status, the claim, its sides and the failing point.
void summarise(const Goal& goal, Reply& reply);

}  // namespace knaster
