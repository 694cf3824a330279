// Statements as the user sees them: over Z, and with the constants of an order of growth quantified.
#pragma once

#include "repl/coq/development.hpp"

namespace knaster::coq {

struct Stated {
  std::string statement;
  std::string proof;  // Tactics.
};

// What a Form over Z is proved from: a tactic that introduces it, and the arguments of the same Form over R.
struct Introduced {
  std::string tactic;
  std::vector<std::string> point = {};
  std::vector<Evidence> integers = {};
  std::vector<Evidence> conditions = {};
};
Introduced introduce_over_integers(Names& names, const Form& form);

// A bound of the theorem that is an O, an Omega or a Theta. Throws Unsupported for the other orders.
Stated order_of_growth(Development& development, const Theorem& theorem, std::size_t part);

}  // namespace knaster::coq
