// A KoAT file as it was written.
#pragma once

#include <string_view>

#include "core/term/term.hpp"

namespace knaster::koat {

// `source(variables) -{cost}> targets :|: guard`. Any other variable in it is chosen freely.
struct Rule {
  std::string source;
  std::vector<std::string> variables;
  Term cost = 1;
  struct Target {
    std::string location;
    std::vector<Term> args;
    Span span;
  };
  std::vector<Target> targets = {};
  Term guard = truth(true);
  Span span = {};  // Of the left side.
};

struct File {
  std::string start;
  std::set<std::string> declared;
  std::vector<Rule> rules;
};

// Each location has one arity. Throws InputError.
File read_rules(std::string_view source);

}  // namespace knaster::koat
