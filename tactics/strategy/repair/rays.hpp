// The terms that a repair may add to a bound.
#pragma once

#include "tactics/strategy/repair/target.hpp"

namespace knaster {

// Fastest growth first: none grows faster than the bound, unless the target does.
std::vector<Term> rays_for(const System& system, const Target& target);

// For the defect: fastest first, each with a value that is not negative at every known point.
struct Rays {
  std::vector<Term> own;  // These keep the bound's order in every variable.
  std::vector<Term> all;  // With what else the equation suggests.
};
Rays defect_rays(const System& system, Profile& profile);

// In several variables orders are seldom comparable. This adds up the ray's values where all of them are large.
Rational typical_size(Profile& profile, const Term& ray);
bool dies_away(Profile& profile, const Term& term);
// Whether the term is far larger than all those of the value together.
bool dwarfs(Profile& profile, const Term& term, const Term& value);

// The variables in which `term` grows faster than `value`, when the others stand still.
std::vector<std::string> faster_in(const Bound& bound, const Term& term, const Term& value);

}  // namespace knaster
