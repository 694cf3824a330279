#pragma once
#include "tactics/base/budgets.hpp"
namespace knaster::stage {
inline constexpr Stage kCandidateSubtracting{"subtracting a lower-order term", kAll, 60 * kMillisecond};
inline constexpr Stage kCandidateBriefUnfolding{"unfolding the equation", kAll, 400 * kMillisecond};
inline constexpr Stage kCandidateBriefTightening{"looking for a tighter bound", kAll, 200 * kMillisecond};
inline constexpr Stage kCombinedBriefly{"combining repairs", {1, 2}, 1000 * kMillisecond};
}  // namespace knaster::stage
