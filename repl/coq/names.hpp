// Identifiers for the user's names, and for what a proof introduces.
#pragma once

#include <map>

#include "repl/coq/library.hpp"

namespace knaster::coq {

class Names {
 public:
  // The same for the same name, and as close to it as Coq allows.
  const std::string& variable(const std::string& name) { return remembered(variables_, name); }
  const std::string& function(const std::string& name) { return remembered(functions_, name); }
  // The hypothesis that the unknown satisfies its equation.
  const std::string& solves(const std::string& name) { return remembered(hypotheses_, function(name) + "_solves"); }
  // One that nothing else has.
  std::string unique(const std::string& wish);

  std::string new_hypothesis() { return "h" + std::to_string(++count_); }
  std::string new_variable() { return "v" + std::to_string(++count_); }
  std::string new_lemma() { return "lemma" + std::to_string(++count_); }

 private:
  const std::string& remembered(std::map<std::string, std::string>& table, const std::string& name);

  std::map<std::string, std::string> variables_;
  std::map<std::string, std::string> functions_;
  std::map<std::string, std::string> hypotheses_;
  Words taken_;
  std::size_t count_ = 0;
};

// The nearest identifier. It may be a keyword.
std::string as_identifier(std::string_view name);

}  // namespace knaster::coq
