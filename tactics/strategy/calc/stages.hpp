// What the stages of `calc` may spend.
#pragma once

#include "tactics/base/stage.hpp"

namespace knaster::stage {

inline constexpr Stage kLinkAttempt{"trying one reason for a link", {1, 4}, 300 * kMillisecond};
inline constexpr Stage kLinkNear{"testing a link", {1, 8}};
inline constexpr Stage kLinkFar{"testing a link far out", {1, 6}, 100 * kMillisecond};
inline constexpr Stage kChainBase{"proving the base cases", {1, 2}};
inline constexpr Stage kChainJoin{"joining the links", {1, 3}, 1000 * kMillisecond};
inline constexpr Stage kPlainProof{"looking for a plainer proof", {1, 2}, 100 * kMillisecond};
inline constexpr Stage kChainInduction{"proving the step that the chains show", {7, 8}};

}  // namespace knaster::stage
