#include "repl/session/state.hpp"

namespace knaster {

Context State::context() const {
  Context context{.system = system, .ranks = ranks, .assumed = assumed, .witnesses = witnesses};
  context.theorems.reserve(theorems.size());
  for (const NamedTheorem& stored : theorems) context.theorems.push_back(stored.theorem);
  return context;
}

Scope State::scope(std::vector<std::string> variables) const {
  return {system, abbreviations, goal ? std::optional(goal->claim()) : std::nullopt, std::move(variables)};
}

}  // namespace knaster
