// `max(E for k in Z if COND)`: the supremum over a set that may have no bounds, and 0 over an empty one. E is a cost,
// which is not negative.
//
// It is a ranged max of `{ E if COND; 0 otherwise }`, whose ends have no value. So it binds its index like any range,
// and only the rules for `least` equations give it a meaning.
#pragma once

#include "core/term/term.hpp"

namespace knaster {

struct Choice {
  std::vector<std::string> indices;
  Term value;
  Term condition = truth(true);
};

// With no index, it is just the cases.
Term term_of_choice(const Choice& choice, Span span = {});
// What stands at each end of the range.
const Term& missing_end();
bool is_choice(const Term& term);
bool has_choice(const Term& term);
// For a term that is one.
Choice choice_in(const Term& term);

}  // namespace knaster
