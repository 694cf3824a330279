// A closed form, piece by piece, that agrees with the solution at every sampled point. Nothing here is proved.
#pragma once

#include "tactics/recurrence/structure.hpp"

namespace knaster {

// Also at the `extra` points, where an earlier one was found to be wrong.
std::optional<Term> interpolate(Observations& observations, const Structure& structure,
                                const std::vector<Point>& extra = {});
// The same, where the cases that sum and call nothing get a formula too. Nothing if there is no such case.
std::optional<Term> interpolate_sums(Observations& observations, const Structure& structure,
                                     const std::vector<Point>& extra);

}  // namespace knaster
