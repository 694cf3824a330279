// The proof of one bound, case by case.
#pragma once

#include "core/kernel/theorem.hpp"
#include "repl/explain/document.hpp"

namespace knaster::explain {

struct Citation {
  Bound bound;
  std::string name;  // "Lemma 1"
};

struct Argument {
  Document bases;  // What needs no hypothesis.
  Document steps;
  bool inductive = false;
};

// `lemmas` are the theorem's premises, less those that only say that a run ends.
Argument argument_for(const Theorem& theorem, std::size_t bound, const std::vector<Citation>& lemmas, bool brief);

}  // namespace knaster::explain
