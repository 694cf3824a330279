// What the exact solvers may spend.
#pragma once

#include "tactics/base/budgets.hpp"

namespace knaster::stage {

inline constexpr Stage kExactSolver{"solving by the theory of its class", {1, 2}, 3000 * kMillisecond};
inline constexpr Stage kEveryConstant{"solving for every value of the constants", {1, 4}, 1000 * kMillisecond};
inline constexpr Stage kExactCandidate{"finding a closed form", {1, 2}, 1000 * kMillisecond};
inline constexpr Stage kAsPlainEquation{"solving it as an equation", {1, 16}};
inline constexpr Stage kExactProof{"proving a closed form by algebra", {2, 3}};
inline constexpr Stage kExactSearch{"searching for the proof of a closed form", {1, 2}, 500 * kMillisecond};
inline constexpr Stage kHypergeometricSolutions{"looking for hypergeometric solutions", {1, 2}, 200 * kMillisecond};
inline constexpr Stage kClosingSum{"closing a sum", {1, 3}, 200 * kMillisecond};

}  // namespace knaster::stage
