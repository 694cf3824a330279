// What the stages of the search for bounds on loops may spend.
#pragma once

#include "tactics/base/budgets.hpp"

namespace knaster::stage {

inline constexpr Stage kLoopBounds{"bounding loops by their ranks", {3, 4}};
inline constexpr Stage kLoopSearch{"finding ranks and sizes", {1, 2}, 2500 * kMillisecond};
inline constexpr Stage kLoopInvariants{"finding invariants", {1, 3}};
inline constexpr Stage kLoopPhases{"splitting loops into phases", {1, 2}, 1500 * kMillisecond};
inline constexpr Stage kLoopHull{"taking a convex hull", kAll, 5 * kMillisecond};
inline constexpr Stage kLoopProof{"proving the bounds on loops", kAll, 3500 * kMillisecond};
inline constexpr Stage kLoopObligation{"proving a step of a loop", kAll, 100 * kMillisecond};
inline constexpr Stage kLoopsExactly{"running loops in closed form", {1, 4}, 1000 * kMillisecond};

}  // namespace knaster::stage
