// The proof of bounds on a program, in words.
#pragma once

#include "core/kernel/theorem.hpp"
#include "repl/explain/document.hpp"

namespace knaster::explain {

// For a theorem by the kernel's rule for programs.
Document argument_for_program(const Theorem& theorem, const std::string& heading);

}  // namespace knaster::explain
