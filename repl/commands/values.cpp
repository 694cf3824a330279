#include "repl/commands/values.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/eval/evaluator.hpp"
#include "core/syntax/printer.hpp"
#include "core/syntax/root_sums.hpp"
#include "repl/commands/constants.hpp"
#include "repl/session/language.hpp"
#include "tactics/strategy/solve/exact.hpp"

namespace knaster {
namespace {

std::optional<Variable> assignable(const State& state, const Parameters& parameters, std::string_view name) {
  std::vector<Variable> candidates = parameters.variables;
  if (state.goal && state.goal->claim().proposition) {
    std::ranges::copy_if(state.goal->claim().proposition->variables, std::back_inserter(candidates),
                         [](const Variable& each) { return !each.integer; });
  }
  const auto found = std::ranges::find(candidates, name, &Variable::name);
  return found == candidates.end() ? std::nullopt : std::optional(*found);
}

void require_allowed(const System& system, const Substitution& numbers, Span place) {
  for (const std::string& name : system.names()) {
    for (const Term& part : conjuncts(system.at(name).allowed)) {
      const Term closed = substitute(part, numbers);
      if (!free_variables(closed).empty() || Evaluator(System()).holds(closed)) continue;
      throw InputError(fmt::format("the equation of {} needs {}", name, to_string(part)), place,
                       "choose another value");
    }
  }
}

// With a parameter for each constant that was taken to be 1.
System with_all_constants_open(System system) {
  for (const std::string& name : system.names()) {
    if (system.at(name).general) system = with_constants_open(system, name).value_or(system);
  }
  return system;
}

void put_into_goal(const State& state, const Substitution& numbers, bool names_constant, Assigned& result) {
  if (!result.goal) return;
  const std::vector<Bound>& bounds = result.goal->bounds;
  const bool is_solution = state.goal->status() == Status::Proved && bounds.size() == 1 &&
                           bounds[0].relation == Relation::Equal && bounds[0].region().is(Op::True);
  const auto general =
      names_constant && is_solution ? solution_for_every_constant(state, bounds[0].function) : std::nullopt;
  if (general) result.goal = general->claim;
  for (Bound& bound : result.goal->bounds) {
    for (const Equation& sum : root_sums_in(bound.value, result.system)) result.system.define(sum);
    Substitution own = numbers;
    for (const std::string& name : bound.variables) own.erase(name);
    bound.value = substitute(bound.value, own);
    bound.condition = substitute(bound.condition, own);
  }
}

}  // namespace

Assigned take_assignments(Invocation& call, Arguments& arguments) {
  const State& state = call.state();
  Assigned result{{}, state.system, state.goal ? std::optional(state.goal->claim()) : std::nullopt};
  Arguments before = arguments;
  std::optional<Arguments> rest = before.split_off("for");
  if (!rest) return result;
  const Span place = rest->span();
  const std::vector<std::string> names = state.system.names();
  const System open = with_all_constants_open(state.system);
  const Parameters parameters = parameters_of(open, {names.begin(), names.end()});
  while (rest) {
    Arguments name = *rest;
    rest = name.split_off(",");
    const std::optional<Arguments> value = name.split_off("=");
    const auto variable = value ? assignable(state, parameters, name.text()) : std::nullopt;
    if (!variable && result.numbers.empty()) return result;
    if (!variable)
      throw InputError("expected a parameter, `=` and its value", name.span(), "put the ranges before `for`");
    const Term number = call.read(parse_expression, *value, state.scope());
    if (variable->integer && !Evaluator(state.system).holds(Term(Op::IsInteger, {number}))) {
      throw InputError(variable->name + " is an integer", value->span());
    }
    result.numbers.insert_or_assign(variable->name, number);
  }
  // A constant that is given no value stays 1.
  Substitution numbers = result.numbers;
  bool names_constant = false;
  for (const std::string& name : names) {
    for (const Given& given : state.system.at(name).given) {
      if (given.kind != Given::Kind::Constant) continue;
      names_constant = names_constant || result.numbers.contains(given.subject);
      numbers.emplace(given.subject, 1);
    }
  }
  if (names_constant) result.system = open;
  if (!names_constant) numbers = result.numbers;
  require_allowed(result.system, numbers, place);
  put_into_goal(state, numbers, names_constant, result);
  const std::vector<std::string> all = result.system.names();
  result.system = instantiate(result.system, {all.begin(), all.end()}, numbers);
  arguments = before;
  return result;
}

void require_no_parameters(const System& system, const std::set<std::string>& functions, const std::string& command) {
  const std::vector<Variable> open = parameters_of(system, functions).variables;
  if (open.empty()) return;
  const std::string& name = open[0].name;
  throw InputError(
      fmt::format("the parameter {} has no value", name), {},
      command.empty()
          ? fmt::format(
                "add `, {} = 2` to the equation; or `propose` an explicit claim, which is then about every value", name)
          : fmt::format("give it one, as in `{} ... for {} = 2`", command, name));
}

std::optional<Ranged> ranged_statement(const Invocation& call, const Assigned& values) {
  const std::optional<Goal>& goal = call.state().goal;
  if (!goal || !goal->claim().proposition) return std::nullopt;
  const Proposition& proposition = *goal->claim().proposition;
  require_no_parameters(values.system, goal->claim().functions(), call.command.name);
  Equation range{"the statement", proposition.names(), 0, substitute(proposition.region, values.numbers)};
  std::erase_if(range.variables, [&](const std::string& name) { return values.numbers.contains(name); });
  if (range.variables.empty())
    throw InputError("the statement has no variable to range over", {}, "`check` evaluates it");
  Ranged ranged{values.system, range.name, substitute(proposition.conclusion, values.numbers)};
  ranged.system.define(std::move(range));
  return ranged;
}

}  // namespace knaster
