// The reader of `sum(E for r in roots(P))`, where E is any polynomial in r and its powers.
#pragma once

#include "core/syntax/grammar.hpp"

namespace knaster::syntax {

// Whether the bracket that comes next holds such a sum.
bool at_sum_over_roots(const Grammar& grammar, const Vocabulary& vocabulary);
// As a combination of the sums of root_sums.hpp. `name` is the word `sum`, which has been taken.
Term read_sum_over_roots(Grammar& grammar, const Vocabulary& vocabulary, const Token& name);
// Throws InputError if a range of the claim runs over a letter that a sum over roots inside it takes for a parameter.
void require_no_index_in_roots(const Reading<Claim>& reading);

}  // namespace knaster::syntax
