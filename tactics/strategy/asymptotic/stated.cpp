// The comparison of growth in tactics/algebra only proposes an order.
#include "tactics/strategy/asymptotic/stated.hpp"

#include <algorithm>

#include "core/kernel/limits.hpp"
#include "core/term/thresholds.hpp"
#include "tactics/algebra/growth.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/prover/proving.hpp"
#include "tactics/strategy/asymptotic/curves.hpp"

namespace knaster {
namespace {

constexpr int kSlack = 1024;

// Well beyond every number in the term, and the reciprocal of each.
Integer beyond_numbers_of(const Term& term) {
  Integer largest = 1;
  for (const Term& each : subterms(term, Op::Number)) {
    largest = cln::max(largest, cln::max(cln::abs(cln::numerator(each.number())), cln::denominator(each.number())));
  }
  return kSlack * largest;
}

std::vector<Term> likely_orders(const Term& value, const std::optional<Term>& likely) {
  std::vector<Term> orders;
  const auto add = [&](const std::optional<Term>& order) {
    if (order && std::ranges::count(orders, *order) == 0) orders.push_back(*order);
  };
  add(likely);
  if (const auto order = growth_order(value)) {
    add(order);
    add(simplify(-*order));
  }
  // Terms of opposite signs that cancel, as in `r - l`, may still leave the order of the largest.
  Term sizes = 0;
  for (const Summand& summand : summands_of(value)) sizes = sizes + summand.factor;
  add(growth_order(sizes));
  add(Term(1));
  return orders;
}

// Each is at most a constant times the other, so they have one sign.
bool agree_in_the_limit(const Term& value, const Term& order, const Substitution& far) {
  const Term large = limit_constant();
  const auto between = [&](const Term& a, const Term& b) {
    return holds_in_the_limit(
        substitute(all_of({compare(b, Op::Less, large * a), compare(a, Op::Less, large * b)}), far));
  };
  if (order == 0) return holds_in_the_limit(substitute(compare(value, Op::Equal, 0), far));
  return between(value, order) || between(-value, -order);
}

// With several variables or a sum, the value becomes an unknown of its own, and the constants are taken generously.
bool agree_beyond_a_threshold(const System& system, const Bound& order, const Term& value, const Curve& curve) {
  const Equation& side = system.at(order.function);
  const Term domain = order.extent(system);
  Context context;
  context.system.define({.name = side.name,
                         .variables = order.variables,
                         .body = value,
                         .condition = domain,
                         .parameters = side.parameters,
                         .allowed = side.allowed});
  const Integer large = beyond_numbers_of(value);
  const Constants constants{.lower = 1 / Rational(large), .upper = large, .threshold = large * large};
  const Attempt premise = prove(context, with_constants(context.system, order, constants), {.hybrid = false});
  return premise.theorem && std::holds_alternative<Theorem>(
                                OrderRules::prove(context.system, {{order}}, {{*premise.theorem, constants, curve}}));
}

}  // namespace

std::optional<Term> checked_order(const System& system, const Bound& bound, const std::optional<Term>& likely) {
  const Bound shape = bound.with(Relation::BigTheta, 1);
  const std::set<std::string> growing = growing_variables(system, shape);
  if (growing.empty() || contains(bound.value, Op::Call)) return std::nullopt;
  // A limit in one variable holds along every curve, so it needs none.
  const bool is_limit = bound.variables.size() == 1 && !contains(bound.value, Op::Sum);
  const std::optional<Curve> curve = is_limit ? Curve() : way_out(system, shape);
  if (!curve) return std::nullopt;
  const Term far = beyond(system, shape, beyond_numbers_of(bound.value) << 16).extent(system);
  for (const Term& order : likely_orders(may_hold(far) ? simplify(bound.value, far) : bound.value, likely)) {
    const bool agree =
        is_limit ? agree_in_the_limit(bound.value, order, {{bound.variables[0], limit_time()}})
                 : agree_beyond_a_threshold(system, shape.with(Relation::BigTheta, order), bound.value, *curve);
    if (agree) return order;
  }
  return std::nullopt;
}

}  // namespace knaster
