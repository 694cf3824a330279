// The proof of one bound, case by case.
#pragma once

#include "core/kernel/theorem.hpp"
#include "repl/explain/document.hpp"

namespace knaster::explain {

struct Argument {
  Document bases;  // What needs no hypothesis.
  Document steps;
};

Argument argument_for(const Theorem& theorem, std::size_t bound, bool brief);

}  // namespace knaster::explain
