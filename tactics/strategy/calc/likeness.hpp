// Which parts of a chain look like which parts of its goal. It only guides the search.
#pragma once

#include "core/term/term.hpp"

namespace knaster::calc {

// Simplified, and with the same names for the indices of like ranges.
Term canonical(const Term& term);
bool same_by_algebra(const Term& a, const Term& b);
// Whether one is the other times a number that is not 0.
bool are_proportional(const Term& a, const Term& b);
// Whether the term is no longer than the model, and has no more summands.
bool is_as_tidy(const Term& term, const Term& model);
bool occurs_in(const Term& part, const Term& whole);

// The outermost calls and ranges: what algebra cannot see into.
std::vector<Term> opaque_parts(const Term& term);
// Those; or if there are none, the powers with a variable exponent, the factorials and the like.
std::vector<Term> inductive_parts(const Term& term);
// Whether they apply the same unknown, kind of range, base or function.
bool are_akin(const Term& a, const Term& b);

// Values of these variables that would make the pattern the term, as far as its affine parts tell.
Substitution solve_pattern(const Term& pattern, const Term& term, const std::set<std::string>& names);
// The value of the variable at which the affine form equals `value`.
std::optional<Term> solve_affine(const Term& form, const std::string& name, const Term& value);

// Replaces subterms from the root down. What `change` leaves alone is searched further.
Term replace_parts(const Term& term, const std::function<std::optional<Term>(const Term&)>& change);

}  // namespace knaster::calc
