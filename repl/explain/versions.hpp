// Ways to restate one case of a step so that its chain is easy to follow.
#pragma once

#include "repl/explain/chain.hpp"

namespace knaster::explain {

struct Version {
  Phrase lead;  // "For n >= 2"
  Term subject;
  Term body;
  Term substituted;  // The body, with bounds in place of its calls.
  Term target;
  Setting setting;
  std::optional<Chain::Link> choice = {};  // After the body: picks one index of a range.
  std::optional<Chain::Link> summed = {};  // After the bounds: replaces a sum by a closed form.
};

// `<=`, `>=` or `=`.
Op weak_relation(const Bound& bound);

// A ranged max or min is its body at some index, and is bounded on one side by its body at any.
Version at_one_index(Version version, const Bound& bound, const Trace& trace);
// With its one sum telescoped, as the certificate has it.
Version with_sum_closed(Version version, const Bound& bound, const Trace& trace);
// A sentence for each way in which the certificate telescopes a sum.
std::vector<Phrase> telescopes_in_words(const Trace& trace);
// The case split by the residue of a variable, so that no rounding is left; nothing if that cannot be done.
std::vector<Version> by_residue(const Version& whole);

}  // namespace knaster::explain
