// Theorems as one file that Coq checks.
#pragma once

#include "tactics/base/context.hpp"

namespace knaster::coq {

// Throws InputError, which names the step, if a proof cannot be exported.
std::string as_coq(const Context& context, const std::vector<NamedTheorem>& theorems);

// A claim that says only that runs end. Coq's functions are total, so there it would say nothing.
bool is_termination(const Claim& claim);

// Throws InputError unless `coqc` takes a file of this name.
void require_module_name(const std::string& path, Span place);

}  // namespace knaster::coq
