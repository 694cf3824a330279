#include "tactics/strategy/asymptotic/multiples.hpp"

#include <cmath>

#include "core/kernel/orders.hpp"
#include "tactics/algebra/conditions.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/induction/plan.hpp"
#include "tactics/sampling/observations.hpp"
#include "tactics/strategy/asymptotic/curves.hpp"

namespace knaster {
namespace {

constexpr double kRoundingRoom = 1e-9;
constexpr int kDigitsOfRounded = 7;
constexpr std::size_t kMostPlaces = 12;

// The claim from the lemmas, and by evaluation at the points given.
std::optional<Outcome> by_lemmas(const Context& context, const Claim& claim, const std::vector<Theorem>& lemmas,
                                 const std::optional<FiniteSet>& evaluated) {
  induction::Plan plan{.certificate = {.premises = lemmas}, .unfold = 0};
  plan.certificate.parts.assign(claim.bounds.size(), {evaluated});
  const induction::Result result = induction::follow(context, claim, plan);
  return result.theorem ? std::optional(Outcome{.claim = claim, .theorem = result.theorem}) : std::nullopt;
}

// A whole number on that side of each value before `start`. Nothing if there is a point without one.
std::optional<Integer> limit_of_first_values(Observations& seen, const std::string& function, const Integer& first,
                                             const Integer& start, bool above) {
  std::optional<Integer> limit;
  for (Integer n = first; n < start; ++n) {
    const auto value = seen.solution(function, {n});
    if (!value) return std::nullopt;
    const Integer whole = above ? ceil_of(value->value) : floor_of(value->value);
    limit = !limit ? whole : above ? cln::max(*limit, whole) : cln::min(*limit, whole);
  }
  return limit.value_or(0);
}

Term multiple_of(const Term& factor, const Term& order) {
  if (order.is(Op::Negate)) return -multiple_of(factor, order[0]);
  return order.is(Op::Divide) ? factor * order[0] / order[1] : factor * order;
}

// An explicit bound has decimals where its order has a `root`, so that it is plain arithmetic. Nothing if that is not
// proved.
std::optional<Outcome> without_roots(const Context& context, const Outcome& side, bool negative) {
  Bound bound = side.claim.bounds[0];
  if (!contains(bound.value, Op::Root) || contains(context.system.at(bound.function).body, Op::Root)) return side;
  const bool up = bound.limits_above() != negative;
  bound.value = rewrite(bound.value, [&](const Term& node) {
    if (!node.is(Op::Power) || is_constant(node)) return node;
    std::vector<Term> parts = node.args();
    for (Term& part : parts) {
      if (!is_constant(part) || !contains(part, Op::Root)) continue;
      const double value = approximate(part);
      const Term size = with_digits(std::abs(value), kDigitsOfRounded, up == (value > 0));
      part = value > 0 ? size : Term(Op::Negate, {size});
    }
    return node.with_args(parts);
  });
  if (contains(bound.value, Op::Root)) return std::nullopt;
  return try_stage(stage::kGrowthLemma,
                   [&] { return by_lemmas(context, {{bound}}, {side.theorem.value()}, std::nullopt); });
}

}  // namespace

Term with_digits(double value, int digits, bool above) {
  const Rational unit = power_of(10, to_integer(std::llround(std::floor(std::log10(value)))) + 1 - digits);
  const Rational count = from_double(value) / unit;
  const Rational number = (above ? ceil_of(count) : floor_of(count)) * unit;
  return is_integer(number) ? number : as_decimal(number, kMostPlaces);
}

std::optional<Outcome> on_whole_domain(const Context& context, const Bound& far, const Integer& start,
                                       const Integer& evaluated, const std::vector<Theorem>& lemmas) {
  const Equation& equation = context.system.at(far.function);
  const Term n = variable(equation.variables[0]);
  const std::optional<Integer> first = interval_of(n.name(), equation.domain()).least;
  Observations seen(context.system);
  const auto early =
      first ? limit_of_first_values(seen, far.function, *first, start, far.limits_above()) : std::nullopt;
  if (!early) return std::nullopt;
  const Term is_early = start <= *first       ? truth(false)
                        : start == *first + 1 ? compare(n, Op::Equal, *first)
                                              : compare(n, Op::Less, start);
  const Claim whole{{bound_on(equation, far.relation, if_else(is_early, *early, far.value))}};
  return by_lemmas(context, whole, lemmas, FiniteSet{{*first}, {cln::max(evaluated, *first)}});
}

bool set_multiples(const Context& context, const std::string& function, const FarBounds& far, Solution& solution) {
  const Equation& equation = context.system.at(function);
  const Term n = variable(equation.variables[0]);
  const std::optional<Integer> first = interval_of(n.name(), equation.domain()).least;
  if (!first || !(far.least > 0) || !std::isfinite(far.most)) return false;

  // The constants widen to take in the points before the threshold, as far back as the ratio is positive.
  Observations seen(context.system);
  const auto share = seen.formula(call(function, {n}) / far.order, equation.variables);
  double least = far.least;
  double most = far.most;
  Integer start = far.threshold;
  for (; start > *first; start = start - 1) {
    const auto value = seen.exact(share, {start - 1}, budget::kPreciseValue).result;
    const double number = value ? value->to_double() : 0;
    if (!(number > 0) || !std::isfinite(number)) break;
    const double room = value->is_rational() && number == std::floor(number) ? 0 : kRoundingRoom;
    least = std::min(least, number * (1 - room));
    most = std::max(most, number * (1 + room));
  }
  const bool negative = far.order.is(Op::Negate);
  const Term lower = with_digits(negative ? most : least, 2, negative);
  const Term upper = with_digits(negative ? least : most, 2, !negative);

  std::vector<Outcome> sides;
  for (const bool above : {false, true}) {
    const Bound side =
        bound_on(equation, above ? Relation::AtMost : Relation::AtLeast, multiple_of(above ? upper : lower, far.order));
    const auto proved = on_whole_domain(context, side, start, far.threshold, far.lemmas);
    if (!proved) return false;
    sides.push_back(*proved);
  }
  solution.lower = without_roots(context, sides[0], negative);
  solution.upper = without_roots(context, sides[1], negative);
  if (!solution.lower || !solution.upper) solution.lower = solution.upper = std::nullopt;
  solution.no_lower = solution.no_upper = {};

  const Bound order = bound_on(equation, Relation::BigTheta, far.order);
  const Constants constants{lower.number(), upper.number(), start};
  const auto premise = by_lemmas(context, with_constants(context.system, order, constants),
                                 {sides[0].theorem.value(), sides[1].theorem.value()}, std::nullopt);
  const std::optional<Curve> curve = way_out(context.system, order);
  if (!premise || !curve) return true;
  const auto verdict = OrderRules::prove(context.system, {{order}}, {{premise->theorem.value(), constants, *curve}});
  if (const auto* theorem = std::get_if<Theorem>(&verdict))
    solution.orders = {{.claim = {{order}}, .theorem = *theorem}};
  return true;
}

}  // namespace knaster
