#include "tactics/strategy/solve/stand_ins.hpp"

#include <algorithm>

#include "core/syntax/costs.hpp"
#include "tactics/algebra/simplify.hpp"

namespace knaster {
namespace {

System with_calls_replaced(System system, const std::set<std::string>& callers, const std::vector<Bound>& values) {
  for (const std::string& name : callers) {
    if (system.find(name) == nullptr) continue;
    Equation equation = system.at(name);
    equation.body = simplify_values(rewrite(equation.body, [&](const Term& node) {
      const auto value = std::ranges::find(values, node.name(), &Bound::function);
      if (!node.is(Op::Call) || value == values.end() || value->variables.size() != node.args().size()) return node;
      return substitute(value->value, bind_all(value->variables, node.args()));
    }));
    if (equation.body != system.at(name).body) system.define(std::move(equation));
  }
  return system;
}

}  // namespace

std::optional<System> with_callees_solved(const System& system, const std::string& function,
                                          const std::vector<Bound>& closed_forms) {
  const auto is_solved = [&](const Term& call) {
    return std::ranges::count(closed_forms, call.name(), &Bound::function) > 0;
  };
  // The values of a `least` callee may be out of reach too, and a loop from its entry has no class.
  const bool is_entered =
      std::ranges::any_of(closed_forms, [](const Bound& each) { return !each.condition.is(Op::True); });
  const auto is_costly = [&](const Term& call) {
    const std::vector<Term> nest = subterms(call, Op::Call);
    return (nest.size() > 1 || is_entered || system.at(call.name()).least) && std::ranges::any_of(nest, is_solved);
  };
  if (closed_forms.empty() || std::ranges::none_of(subterms(system.at(function).body, Op::Call), is_costly))
    return std::nullopt;
  return with_calls_replaced(system, system.group_of(function), closed_forms);
}

Term entry_limits(const Equation& caller, const Equation& callee) {
  std::vector<Term> calls = subterms(caller.body, Op::Call);
  std::erase_if(calls, [&](const Term& each) { return each.name() != callee.name; });
  std::vector<Term> limits;
  for (std::size_t i = 0; i < callee.variables.size() && !calls.empty(); ++i) {
    const auto start_of = [&](const Term& each) {
      return i < each.args().size() && each[i].is(Op::Number) ? each[i].number() : Rational(0);
    };
    const Rational least = start_of(*std::ranges::min_element(calls, {}, start_of));
    if (least >= 1) limits.push_back(compare(variable(callee.variables[i]), Op::GreaterEqual, least));
  }
  return all_of(limits);
}

std::optional<System> with_sizes_at_end(const System& system, const std::string& function, bool top) {
  std::vector<Bound> ends;
  System changed = system;
  for (const std::string& name : sizes_reached(system, {function})) {
    Equation size = system.at(name);
    const SizeRange range = range_of_size(size).value();
    size.body = simplify(top ? Term(Op::Floor, {range.high}) : Term(Op::Ceil, {range.low}));
    if (!contains(size.body, Op::Call)) ends.push_back(bound_on(size, Relation::Equal, size.body));
    changed.define(std::move(size));
  }
  if (sizes_reached(system, {function}).empty()) return std::nullopt;
  return with_calls_replaced(changed, changed.reachable({function}), ends);
}

}  // namespace knaster
