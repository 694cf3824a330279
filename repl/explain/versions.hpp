// Ways to restate one case of a step so that its chain is easy to follow.
#pragma once

#include "repl/explain/chain.hpp"
#include "repl/explain/sources.hpp"

namespace knaster::explain {

struct Version {
  Phrase lead;  // What follows "For n >= 2".
  Chain start;  // From the unknown to the part of its body that counts.
  Op relation;
  Term target;
  Setting setting;
};

// A ranged max or min is its body at some index, and is bounded on one side by its body at any.
std::vector<Version> at_one_index(const Version& version, const Trace& trace);
// With two calls that mirror each other across a sum as one, and with the first terms taken out until the bound's
// region holds the rest.
Version with_sum_prepared(Version version, const Bound& bound, const System& system);
// The case split by the residue of a variable, so that no rounding is left; nothing if that cannot be done.
std::vector<Version> by_residue(const Version& whole);

// Extends the chain by a line with a bound in place of each call, on the side that its position needs. Nothing unless
// the citations cover every call throughout the setting.
std::optional<Chain> with_bounds_for_calls(Chain chain, Op relation, const std::vector<Citation>& citations,
                                           const Setting& setting, const System& system);

}  // namespace knaster::explain
