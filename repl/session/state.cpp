#include "repl/session/state.hpp"

namespace knaster {

Context State::context() const {
  return {.system = system, .theorems = theorems, .ranks = ranks, .assumed = assumed, .witnesses = witnesses};
}

Scope State::scope(std::vector<std::string> variables) const {
  return {system, abbreviations, goal ? std::optional(goal->claim()) : std::nullopt, std::move(variables)};
}

}  // namespace knaster
