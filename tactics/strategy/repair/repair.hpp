// Repairs change a claim that is nearly right, keep its region and its direction, and then check it. The three
// families are those of Rustenholz, López-García, Morales and Hermenegildo (SAS 2024), who describe them by example.
// A repair that is given in full changes the claim whether or not the result is proved; one that must be searched for
// leaves the claim alone if none is found. Of several bounds, those that induction proves are left as they are.
#pragma once

#include "tactics/base/context.hpp"
#include "tactics/base/outcome.hpp"

namespace knaster {

// Replaces the bound `on` a set (by default, where it is false) `with` a term (by default, the solution's values).
Outcome repair_local(const Context& context, const Claim& claim, const std::optional<Term>& on,
                     const std::optional<Term>& with);

// Adds a term, whose holes take the least values that will do. By default, the least of the bound's own order.
Outcome repair_additive(const Context& context, const Claim& claim, const std::optional<Term>& added);

// Substitutes in the bound. Holes, and by default a shift or a scale, take the values that change it least.
Outcome repair_precompose(const Context& context, const Claim& claim, const std::optional<Substitution>& change);

// The least proved change of all three, or a clamp. If the order of growth itself is false, the true one.
// An equality stays one; if no formula is proved, the outcome suggests `repair sides`.
Outcome repair(const Context& context, const Claim& claim);

// The same, but an equality becomes a lower and an upper bound.
Outcome repair_sides(const Context& context, const Claim& claim);

}  // namespace knaster
