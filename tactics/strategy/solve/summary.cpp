#include "tactics/strategy/solve/summary.hpp"

#include <algorithm>
#include <cmath>

#include "core/kernel/certificate.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/base/trial.hpp"
#include "tactics/prover/proving.hpp"
#include "tactics/strategy/asymptotic/master.hpp"
#include "tactics/strategy/asymptotic/stated.hpp"
#include "tactics/strategy/solve/by_growth.hpp"

namespace knaster {
namespace {

constexpr std::int64_t kEffortOfRemark = stage::kSolutionRemark.most;
constexpr double kRoundedRoot = 0.011;
constexpr double kLargestRatio = 1000;

Outcome joined(const Context& context, const Solution& solution) {
  if (!solution.lower || !solution.upper || solution.exact) {
    return solution.upper.value_or(solution.lower.value_or(Outcome{}));
  }
  const Claim both{{solution.lower->claim.bounds[0], solution.upper->claim.bounds[0]}};
  const Attempt attempt = try_stage(stage::kJoinSides, [&] {
    return deduce(context, both, {*solution.lower->theorem, *solution.upper->theorem});
  });
  if (!attempt.theorem) return *solution.upper;
  // Where the sides need different commands, `save` keeps the search itself.
  const bool alike = solution.lower->commands == solution.upper->commands;
  return {.claim = both, .theorem = attempt.theorem, .commands = alike ? solution.upper->commands : TacticCalls()};
}

// Where every variable is large.
Term far_value(const Context& context, const Bound& bound) {
  std::vector<Term> far = {bound.extent(context.system)};
  for (const std::string& name : bound.variables) far.push_back(compare(variable(name), Op::Greater, 1 << 26));
  return may_hold(all_of(far)) ? simplify(bound.value, all_of(far)) : bound.value;
}

bool is_positive_order(const std::optional<Term>& order) {
  return order && *order != Term(0) && !order->is(Op::Negate);
}

// The order as one term, by cases if it depends on the parameters.
Term order_by_cases(const std::vector<Outcome>& orders) {
  std::vector<Term> branches;
  for (const Outcome& each : orders) {
    const Bound& order = each.claim.bounds[0];
    if (order.condition.is(Op::True)) return order.value;
    branches.insert(branches.end(), {order.condition, order.value});
  }
  return {Op::Cases, branches};
}

remark::Growth growth_by_class(const Solution& solution) {
  const Relation relation = solution.orders[0].claim.bounds[0].relation;
  const std::optional<Term> order = order_by_cases(solution.orders);
  return {solution.exact, relation == Relation::BigO ? std::nullopt : order,
          relation == Relation::BigOmega ? std::nullopt : order, relation == Relation::BigTheta};
}

// A side's order is the unknown's where the definitions say so: an O also asks that it is not far below 0.
std::vector<Bound> order_from_sides(const Equation& equation, const remark::Growth& growth) {
  if (growth.alike) {
    return growth.upper == Term(0) ? std::vector<Bound>()
                                   : std::vector{bound_on(equation, Relation::BigTheta, *growth.upper)};
  }
  std::vector<Bound> order;
  if (is_positive_order(growth.lower)) order.push_back(bound_on(equation, Relation::BigOmega, *growth.lower));
  if (is_positive_order(growth.upper) && (!order.empty() || equation.sense == Sense::AtMost))
    order.push_back(bound_on(equation, Relation::BigO, *growth.upper));
  return order;
}

// Whether the side raises, or raises to, a number that is close to a `root` of the order.
bool has_rounded_root(const std::optional<Outcome>& side, const Term& order) {
  const std::vector<Term> roots = subterms(order, Op::Root);
  if (!side || roots.empty()) return false;
  const auto is_close = [&](const Term& part) {
    return part.is(Op::Number) && !is_integer(part.number()) &&
           std::abs(approximate(part) - approximate(roots[0])) < kRoundedRoot;
  };
  return std::ranges::any_of(subterms(side->claim.bounds[0].value, Op::Power),
                             [&](const Term& raised) { return std::ranges::any_of(raised.args(), is_close); });
}

// Fills in the summary's order.
Remark measure_growth(const Context& context, const Solution& solution, Summary& summary) {
  for (const Outcome& each : solution.orders) summary.order.push_back(each.claim.bounds[0]);
  const auto order_of = [&](const std::optional<Outcome>& side, const std::optional<Term>& likely) {
    return try_stage(stage::kSolutionRemark, [&] {
      return side ? checked_order(context.system, side->claim.bounds[0], likely) : std::nullopt;
    });
  };
  if (!solution.orders.empty()) {
    const Term& order = summary.order[0].value;
    // Unless it is by the master theorem, the order was deduced from the sides.
    const bool has_constants = !solution.exact && solution.orders[0].theorem.value().certificate().premises.empty();
    const auto is_loose = [&](const std::optional<Outcome>& side) {
      return has_constants && side && !has_rounded_root(side, order) && order_of(side, order) != order;
    };
    summary.lower_is_loose = is_loose(solution.lower);
    summary.upper_is_loose = is_loose(solution.upper);
    summary.rounds_root = has_rounded_root(solution.lower, order) || has_rounded_root(solution.upper, order);
    return growth_by_class(solution);
  }
  const Bound& first = summary.outcome.claim.bounds[0];
  auto high = order_of(solution.upper, std::nullopt);
  if (!high && solution.exact && contains(first.value, Op::Factorial)) {
    const auto likely =
        try_stage(stage::kSolutionRemark, [&] { return predicted_order(context.system, first.function); });
    if (likely) high = order_of(solution.upper, likely);
  }
  const auto low = solution.exact ? high : order_of(solution.lower, high);
  const Equation& equation = context.system.at(first.function);
  const remark::Growth growth{solution.exact, low, high, low && low == high, equation.variables.size() > 1};
  summary.order = order_from_sides(equation, growth);
  return growth;
}

// With no explicit bound, the orders are the goal.
Outcome joined_orders(const Context& context, const std::vector<Outcome>& orders) {
  Claim all;
  for (const Outcome& each : orders) all.bounds.push_back(each.claim.bounds[0]);
  if (orders.size() == 1) return orders[0];
  return try_stage(stage::kJoinSides, [&] { return by_master_theorem(context, all); }).value_or(orders[0]);
}

Remark gap_remark(const Context& context, const Bound& lower, const Bound& upper) {
  const Term difference = simplify(far_value(context, upper) - far_value(context, lower));
  if (free_variables(difference).empty()) return remark::Gap{difference, false};
  Evaluator evaluator(context.system);
  for (const int exponent : {6, 2}) {
    const Point point(upper.variables.size(), floor_of(power_of(10, exponent)));
    const auto sides = trial(kEffortOfRemark / 3, [&] {
                         const auto at = [&](const Term& term) {
                           return evaluator.value(evaluator.compile(term, upper.variables), point).to_double();
                         };
                         return evaluator.holds(evaluator.compile(upper.extent(context.system), upper.variables), point)
                                    ? std::pair(at(lower.value), at(upper.value))
                                    : std::pair(0.0, 0.0);
                       }).result;
    if (!sides || !(sides->first > 0) || !std::isfinite(sides->second)) continue;
    if (sides->first == sides->second) return {};
    const double ratio = sides->second / sides->first;
    if (ratio > kLargestRatio) break;
    return remark::Ratio{upper.variables, exponent, ratio};
  }
  const auto order = checked_order(context.system, upper.with(upper.relation, upper.value - lower.value));
  return order ? Remark(remark::Gap{*order, true}) : Remark();
}

}  // namespace

Solution completed(const Context& context, Solution solution) {
  if (!solution.lower || !solution.upper) return solution;
  const Bound upper = solution.upper->claim.bounds[0];
  if (!solution.exact && simplify_values(solution.lower->claim.bounds[0].value) == simplify_values(upper.value)) {
    const Claim equality{{upper.with(Relation::Equal, upper.value)}};
    const Attempt attempt = try_stage(stage::kJoinSides, [&] {
      return deduce(context, equality, {*solution.lower->theorem, *solution.upper->theorem});
    });
    solution.exact = attempt.found();
    if (solution.exact) solution.lower = solution.upper = Outcome{.claim = equality, .theorem = attempt.theorem};
  }
  const auto has = [&](Op op) { return contains(upper.value, op); };
  if (solution.exact && solution.orders.empty() && (has(Op::Call) || has(Op::Sum) || has(Op::Product)))
    solution.orders = try_stage(stage::kOrderOfFormula, [&] { return orders_by_class(context, upper.function); });
  return solution;
}

Summary summary_of(const Context& context, const Solution& solution) {
  const bool has_side = solution.lower || solution.upper;
  const bool is_order = !has_side && !solution.orders.empty();
  Summary summary{is_order ? joined_orders(context, solution.orders) : joined(context, solution), solution.exact};
  Remarks& details = summary.outcome.details;
  if (!is_order) details.clear();
  if (has_side || is_order) details.push_back(measure_growth(context, solution, summary));
  if (solution.lower && solution.upper && !solution.exact) {
    const Remark gap = try_stage(stage::kSolutionRemark, [&] {
      return gap_remark(context, solution.lower->claim.bounds[0], solution.upper->claim.bounds[0]);
    });
    if (!gap.empty()) details.push_back(gap);
    if (summary.outcome.claim.bounds.size() == 1) details.emplace_back(remark::AlsoProved{solution.lower->claim});
  }
  if ((!solution.lower || !solution.upper) && !is_order)
    details.emplace_back(remark::MissingSides{solution.no_lower, solution.no_upper});
  if (solution.likely) details.emplace_back(remark::Likely{*solution.likely});
  return summary;
}

}  // namespace knaster
