// Refutations that need only algebra: those of the steps of a closed form.
#pragma once

#include <optional>

#include "core/kernel/sequent.hpp"

namespace knaster::identity {

// For facts that deny an identity which follows from the equalities among them.
std::optional<Proof> refute_by_algebra(const Sequent& facts);
// From the facts that have no call and no range, by their signs or one linear programme. It is quick.
std::optional<Proof> refute_by_signs(const Sequent& facts);

}  // namespace knaster::identity
