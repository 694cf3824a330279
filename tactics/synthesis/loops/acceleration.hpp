// Closed forms for systems of loops that make no choices.
#pragma once

#include "core/term/claim.hpp"

namespace knaster::loops {

// An equality for each unknown that this one reaches, its own first. Nothing unless every loop has a closed form.
std::optional<Claim> closed_forms(const System& system, const std::string& function);

}  // namespace knaster::loops
