// The effort of the solvers that find orders by the class of the equation.
#pragma once

#include "tactics/base/budgets.hpp"

namespace knaster::stage {

inline constexpr Stage kMasterTheorem{"applying the master theorem", {1, 2}, 1000 * kMillisecond};
inline constexpr Stage kDivideSolver{"solving by divide and conquer", kAll};
inline constexpr Stage kTightConstants{"fitting tight constants", {1, 3}, 1200 * kMillisecond};
inline constexpr Stage kMasterCase{"proving a case of the master theorem", {1, 2}, 600 * kMillisecond};
inline constexpr Stage kPredictedOrder{"proving the order that the class predicts", {1, 2}, 1000 * kMillisecond};
inline constexpr Stage kRatioSolver{"bounding the ratio of successive values", {1, 2}, 3000 * kMillisecond};
inline constexpr Stage kOrderOfFormula{"finding the order of the formula", {1, 2}, 100 * kMillisecond};
inline constexpr Stage kConvolutionSolver{"telescoping a convolution", {1, 3}, 1000 * kMillisecond};
inline constexpr Stage kMapSolver{"bounding the orbit of a map", {1, 3}, 1000 * kMillisecond};
inline constexpr Stage kOrbitLemma{"proving an invariant of the map", {1, 2}, 200 * kMillisecond};
inline constexpr Stage kGrowthLemma{"proving a bound of the right order", {1, 2}, 1000 * kMillisecond};

}  // namespace knaster::stage
