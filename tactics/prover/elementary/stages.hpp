// What the search for a readable proof may spend.
#pragma once

#include "tactics/base/budgets.hpp"

namespace knaster::stage {

inline constexpr Stage kWritingCase{"writing a case of a proof", {2, 3}, 2500 * kMillisecond};
inline constexpr Stage kReadableProof{"finding a proof that reads well", {1, 3}, 900 * kMillisecond};
inline constexpr Stage kCheckingLine{"checking a line of a proof", {1, 2}, 150 * kMillisecond};

}  // namespace knaster::stage
