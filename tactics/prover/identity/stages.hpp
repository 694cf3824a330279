// What the proof of a closed form may spend on a step that is more than algebra.
#pragma once

#include "tactics/base/budgets.hpp"

namespace knaster::stage {

inline constexpr Stage kBeyondAlgebra{"proving a side condition of a closed form", {1, 2}, 100 * kMillisecond};

}  // namespace knaster::stage
