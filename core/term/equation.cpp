#include "core/term/equation.hpp"

#include <utility>

namespace knaster {

Term Equation::domain() const {
  const std::set<std::string> mentioned = free_variables(condition);
  std::vector<Term> parts;
  for (const std::string& each : variables) {
    if (!mentioned.contains(each)) parts.push_back(compare(variable(each), Op::GreaterEqual, 0));
  }
  parts.push_back(condition);
  return all_of(parts);
}

void System::define(Equation equation) {
  const std::string name = equation.name;
  equations_[name] = std::make_shared<const Equation>(std::move(equation));
}

const Equation* System::find(const std::string& name) const {
  const auto found = equations_.find(name);
  return found == equations_.end() ? nullptr : found->second.get();
}

const Equation& System::at(const std::string& name) const {
  if (const Equation* equation = find(name)) return *equation;
  throw InputError(name + " has no equation", {}, "define it with `equation " + name + "(n) = ...`");
}

std::vector<std::string> System::names() const {
  std::vector<std::string> result;
  result.reserve(equations_.size());
  for (const auto& entry : equations_) result.push_back(entry.first);
  return result;
}

std::set<std::string> System::reachable(const std::set<std::string>& roots) const {
  std::set<std::string> seen = roots;
  std::vector<std::string> waiting(roots.begin(), roots.end());
  while (!waiting.empty()) {
    const Equation* equation = find(waiting.back());
    waiting.pop_back();
    if (equation == nullptr) continue;
    for (const std::string& callee : names_of(equation->body, Op::Call)) {
      if (seen.insert(callee).second) waiting.push_back(callee);
    }
  }
  return seen;
}

}  // namespace knaster
