#include "tactics/strategy/solve/by_growth.hpp"

#include "core/kernel/certificate.hpp"
#include "tactics/algebra/conditions.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/growth/direct.hpp"
#include "tactics/strategy/asymptotic/asymptotic.hpp"
#include "tactics/strategy/asymptotic/envelope.hpp"
#include "tactics/strategy/asymptotic/master.hpp"
#include "tactics/strategy/asymptotic/orbits.hpp"
#include "tactics/strategy/asymptotic/stated.hpp"
#include "tactics/synthesis/growth/convolution.hpp"
#include "tactics/synthesis/growth/divide.hpp"
#include "tactics/synthesis/search.hpp"

namespace knaster {
namespace {

constexpr double kReadingRoom = 1e-9;

bool is_plain_sequence(const System& system, const std::string& function) {
  const Equation& equation = system.at(function);
  return equation.variables.size() == 1 && !equation.least && equation.sense == Sense::Equal &&
         parameters_of(system, {function}).variables.empty();
}

bool set_by_ratios(const Context& context, const std::string& function, bool with_cost, Solution& solution) {
  if (!is_plain_sequence(context.system, function)) return false;
  Observations seen(context.system);
  const Structure structure(seen, function);
  const auto expansion = ratio_expansion(structure);
  if (!expansion || (expansion->cost != Term(0)) != with_cost) return false;
  const auto far = enclose_by_ratios(context, structure, *expansion);
  return far && set_multiples(context, function, *far, solution);
}

bool has_sides_of_one_order(const System& system, const Solution& solution, const std::optional<Term>& likely) {
  if (!solution.lower || !solution.upper) return false;
  const auto upper = checked_order(system, solution.upper->claim.bounds[0], likely);
  return upper && (!likely || upper == likely) &&
         upper == checked_order(system, solution.lower->claim.bounds[0], upper);
}

// By the substitution method, whose constants are then read off its premise.
bool set_by_substitution(const Context& context, const Equation& equation, const Term& order, Solution& solution) {
  const Outcome proved = check_asymptotic(context, {{bound_on(equation, Relation::BigTheta, order)}});
  if (!proved.proved() || proved.theorem->certificate().premises.empty()) return false;
  const Theorem& premise = proved.theorem->certificate().premises[0];
  const std::vector<Bound>& sides = premise.claim().bounds;
  const auto threshold = interval_of(equation.variables[0], sides[0].extent(context.system)).least;
  const auto constant = [&](const Bound& side) { return approximate(simplify(side.value / order)); };
  solution.orders = {proved};
  if (!threshold) return false;
  const FarBounds far{
      {premise}, order, constant(sides[0]) * (1 - kReadingRoom), constant(sides[1]) * (1 + kReadingRoom), *threshold};
  return set_multiples(context, equation.name, far, solution);
}

}  // namespace

void solve_cases_by_master_theorem(const Context& context, const std::string& function, Solution& solution) {
  if (parameters_of(context.system, {function}).variables.empty()) return;
  solution.orders = master_orders(context, function);
  solution.settled = !solution.orders.empty();
}

// The order is known, so the fit of tight constants gets only so long before plain ones will do.
void solve_by_master_theorem(const Context& context, const std::string& function, Solution& solution) {
  solution.orders = master_orders(context, function);
  solution.settled = !solution.orders.empty();
  if (!solution.settled) return;
  BoundSearch search(context, function);
  for (const Relation side : {Relation::AtMost, Relation::AtLeast}) {
    Outcome fitted = try_stage(stage::kTightConstants, [&] { return search.bound(side); });
    (side == Relation::AtMost ? solution.no_upper : solution.no_lower) = fitted.reason;
    if (fitted.proved()) (side == Relation::AtMost ? solution.upper : solution.lower) = std::move(fitted);
  }
  const Term order = solution.orders[0].claim.bounds[0].value;
  // A bound with a rounded exponent is of another order, but is the tighter over any range that matters.
  if (contains(order, Op::Root) && solution.lower && solution.upper) return;
  if (is_plain_sequence(context.system, function) && !has_sides_of_one_order(context.system, solution, order))
    try_stage(stage::kPredictedOrder,
              [&] { return set_by_substitution(context, context.system.at(function), order, solution); });
}

void solve_by_ratios(const Context& context, const std::string& function, Solution& solution) {
  solution.settled = set_by_ratios(context, function, false, solution);
}

void solve_convolution(const Context& context, const std::string& function, Solution& solution) {
  const Equation& equation = context.system.at(function);
  if (!contains(equation.body, Op::Sum) || !is_plain_sequence(context.system, function)) return;
  Observations seen(context.system);
  const auto form = convolution_form(seen, Structure(seen, function));
  if (!form) return;
  const Bound equality = bound_on(equation, Relation::Equal, form->value);
  const auto theorem = prove_by_telescoping(context.system, equality, form->antidifference);
  if (!theorem) return;
  solution.lower = solution.upper = Outcome{.claim = {{equality}}, .theorem = theorem};
  solution.no_lower = solution.no_upper = {};
  solution.exact = true;
}

void solve_as_map(const Context& context, const std::string& function, Solution& solution) {
  if (!is_plain_sequence(context.system, function)) return;
  Observations seen(context.system);
  const Structure structure(seen, function);
  solution.settled =
      set_by_polynomial_map(context, structure, solution) || set_by_slow_map(context, structure, solution);
}

void solve_by_change_of_variable(const Context& context, const std::string& function, Solution& solution) {
  if (!is_plain_sequence(context.system, function)) return;
  const Equation& equation = context.system.at(function);
  const std::optional<Term> order = order_by_change_of_variable(equation);
  solution.settled = order && set_by_substitution(context, equation, *order, solution);
  if (!solution.settled) return;
  // Those constants are coarse.
  BoundSearch search(context, function);
  for (const Relation side : {Relation::AtMost, Relation::AtLeast}) {
    Outcome fitted = try_stage(stage::kTightConstants, [&] { return search.bound(side); });
    if (!fitted.proved() || checked_order(context.system, fitted.claim.bounds[0], order) != order) continue;
    (side == Relation::AtMost ? solution.upper : solution.lower) = std::move(fitted);
  }
}

void mend_loose_sides(const Context& context, const std::string& function, Solution& solution) {
  if (!is_plain_sequence(context.system, function) || has_sides_of_one_order(context.system, solution, std::nullopt) ||
      set_by_ratios(context, function, true, solution)) {
    return;
  }
  Observations seen(context.system);
  set_by_fixed_point(context, Structure(seen, function), solution);
}

std::optional<Term> predicted_order(const System& system, const std::string& function) {
  if (!is_plain_sequence(system, function)) return std::nullopt;
  Observations seen(system);
  const Structure structure(seen, function);
  if (const auto expansion = ratio_expansion(structure)) return expansion->order;
  const auto form = convolution_form(seen, structure);
  return form ? std::optional(form->order) : std::nullopt;
}

std::vector<Outcome> orders_by_class(const Context& context, const std::string& function) {
  Solution found{.orders = master_orders(context, function)};
  for (const bool with_cost : {false, true}) {
    if (found.orders.empty()) set_by_ratios(context, function, with_cost, found);
  }
  return found.orders;
}

}  // namespace knaster
