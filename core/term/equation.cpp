#include "core/term/equation.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "core/base/effort.hpp"

namespace knaster {
namespace {

using Names = std::set<std::string>;

template <typename Next>
Names closure(Names seen, Next next) {
  for (std::vector<std::string> waiting(seen.begin(), seen.end()); !waiting.empty();) {
    spend(8);
    const Names& neighbours = next(waiting.back());
    waiting.pop_back();
    for (const std::string& each : neighbours) {
      if (seen.insert(each).second) waiting.push_back(each);
    }
  }
  return seen;
}

bool has_whole_values(const Term& term, const Names& functions, const std::vector<Variable>& parameters) {
  const auto whole = [&](const Term& each) { return has_whole_values(each, functions, parameters); };
  switch (term.op()) {
    case Op::Variable:
      return std::ranges::count(parameters, Variable{term.name(), false}) == 0;
    case Op::Number:
      return is_integer(term.number());
    case Op::Call:
      return functions.contains(term.name());
    case Op::Floor:
    case Op::Ceil:
    case Op::Quotient:
    case Op::Factorial:
    case Op::Binomial:
      return true;
    case Op::Power:
      return term[1].is(Op::Number) && term[1].number() >= 0 && whole(term[0]) && whole(term[1]);
    case Op::Add:
    case Op::Multiply:
    case Op::Negate:
    case Op::Remainder:
    case Op::Abs:
    case Op::Min:
    case Op::Max:
      return std::ranges::all_of(term.args(), whole);
    case Op::Cases:
      for (std::size_t value = 1; value < term.args().size(); value += 2) {
        if (!whole(term[value])) return false;
      }
      return true;
    default:
      return term.is_range() && whole(term[0]);
  }
}

}  // namespace

bool keeps_integers(const Equation& equation, const Names& integer_valued) {
  return equation.sense == Sense::Equal && has_whole_values(equation.body, integer_valued, equation.parameters);
}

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
  Names called = names_of(equation.body, Op::Call);
  // Nothing plain calls the newest equation, so only an older one takes the marks with it.
  if (find(name) != nullptr && name != newest_) ++era_;
  for (const std::string& callee : callees(name)) tops_.set(callee, true);
  bool plain = equation.sense == Sense::Equal && equation.parameters.empty() && !equation.least && !equation.strict &&
               equation.given.empty() && !equation.general;
  Names integer_valued{name};
  for (const std::string& callee : called) {
    if (callee == name) continue;
    plain = plain && is_plain(callee);
    if (plain && is_whole(callee)) integer_valued.insert(callee);
  }
  if (plain) {
    for (const std::string& callee : called) tops_.erase(callee);
  }
  tops_.set(name, true);
  const bool whole = plain && keeps_integers(equation, integer_valued);
  equations_.set(name, {std::move(equation), std::move(called), plain ? std::optional(era_) : std::nullopt, whole});
  newest_ = name;
  source_.reset();
}

const Equation* System::find(const std::string& name) const {
  const Entry* entry = equations_.find(name);
  return entry == nullptr ? nullptr : &entry->equation;
}

const Equation& System::at(const std::string& name) const {
  if (const Equation* equation = find(name)) return *equation;
  throw InputError(name + " has no equation", {}, "define it with `equation " + name + "(n) = ...`");
}

const Names& System::callees(const std::string& name) const {
  static const Names none;
  const Entry* entry = equations_.find(name);
  return entry == nullptr ? none : entry->callees;
}

Names System::reachable(const Names& roots) const {
  return closure(roots, [&](const std::string& name) -> const Names& { return callees(name); });
}

Names System::reachable_unless_plain(const Names& roots) const {
  static const Names none;
  Names names =
      closure(roots, [&](const std::string& name) -> const Names& { return is_plain(name) ? none : callees(name); });
  std::erase_if(names, [&](const std::string& name) { return is_plain(name); });
  return names;
}

Names System::leading_to(const Names& targets, const Names& among) const {
  std::map<std::string, Names> callers;
  for (const std::string& caller : among) {
    for (const std::string& callee : callees(caller)) callers[callee].insert(caller);
  }
  return closure(targets, [&](const std::string& name) -> const Names& { return callers[name]; });
}

Names System::group_of(const std::string& function) const {
  return leading_to({function}, reachable_unless_plain({function}));
}

bool System::is_plain(const std::string& name) const {
  const Entry* entry = equations_.find(name);
  return entry != nullptr && entry->plain_in == era_;
}

Names System::tops() const {
  const std::vector<std::string> names = tops_.keys();
  return {names.begin(), names.end()};
}

System System::part(const Names& roots, const System& start) const {
  if (!start.is_part_of(*this)) throw std::logic_error("a part is begun with other equations");
  System result = start;
  Names seen;
  // Callees are defined first, which keeps them plain.
  std::vector<std::pair<std::string, bool>> waiting;
  for (const std::string& root : roots) waiting.emplace_back(root, false);
  while (!waiting.empty()) {
    const auto [name, callees_done] = std::move(waiting.back());
    waiting.pop_back();
    if (callees_done) {
      if (result.find(name) == nullptr) result.define(at(name));
    } else if (find(name) != nullptr && !result.is_plain(name) && seen.insert(name).second) {
      spend(8);
      waiting.emplace_back(name, true);
      for (const std::string& callee : callees(name)) waiting.emplace_back(callee, false);
    }
  }
  result.source_ = std::make_shared<const System>(*this);
  return result;
}

bool System::is_part_of(const System& other) const {
  // Only copies of the source share its newest entry, and within an era they have only added to it.
  if (source_ && source_->era_ == other.era_ && source_->find(source_->newest_) == other.find(source_->newest_))
    return true;
  return std::ranges::all_of(names(), [&](const std::string& name) {
    const Equation* equation = other.find(name);
    return equation != nullptr && *equation == at(name);
  });
}

Parameters parameters_of(const System& system, const std::set<std::string>& roots) {
  std::map<std::string, bool> integer;
  std::vector<Term> conditions;
  for (const std::string& name : system.reachable_unless_plain(roots)) {
    const Equation* equation = system.find(name);
    if (equation == nullptr || equation->parameters.empty()) continue;
    for (const Variable& each : equation->parameters) integer[each.name] |= each.integer;
    conditions.push_back(equation->allowed);
  }
  Parameters result{{}, all_of(conditions)};
  for (const auto& [name, is_integer] : integer) result.variables.push_back({name, is_integer});
  return result;
}

System instantiate(const System& system, const std::set<std::string>& roots, const Substitution& values) {
  System result = system;
  for (const std::string& name : system.reachable_unless_plain(roots)) {
    if (system.find(name) == nullptr || system.at(name).parameters.empty()) continue;
    Equation equation = system.at(name);
    Substitution own;
    std::erase_if(equation.parameters, [&](const Variable& each) {
      return values.contains(each.name) && own.emplace(each.name, values.at(each.name)).second;
    });
    equation.body = substitute(equation.body, own);
    equation.allowed = substitute(equation.allowed, own);
    result.define(std::move(equation));
  }
  return result;
}

}  // namespace knaster
