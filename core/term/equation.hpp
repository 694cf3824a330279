// Equations, and systems of them.
#pragma once

#include "core/term/term.hpp"

namespace knaster {

// `f(n) = body`, or an inequation, which stands for every function that satisfies it.
enum class Sense : std::uint8_t { Equal, AtMost, AtLeast };

struct Equation {
  std::string name;
  std::vector<std::string> variables;
  Term body;
  Term condition = truth(true);  // As written after `for`. It calls no unknown.
  Sense sense = Sense::Equal;

  // The whole domain: `x >= 0` for each variable that the condition does not mention, and the condition.
  [[nodiscard]] Term domain() const;
  friend bool operator==(const Equation&, const Equation&) = default;
};

// Cheap to copy.
class System {
 public:
  // Adds the equation, in place of any of the same name.
  void define(Equation equation);
  [[nodiscard]] const Equation* find(const std::string& name) const;
  // Throws InputError if there is none.
  [[nodiscard]] const Equation& at(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> names() const;
  // These names and every name that their equations call, directly or not, defined or not.
  [[nodiscard]] std::set<std::string> reachable(const std::set<std::string>& roots) const;

 private:
  std::map<std::string, std::shared_ptr<const Equation>> equations_;
};

}  // namespace knaster
