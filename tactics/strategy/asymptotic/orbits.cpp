// The values give the constants, and an induction on both sides at once proves them. See synthesis/growth/maps.cpp.
#include "tactics/strategy/asymptotic/orbits.hpp"

#include <cmath>

#include "tactics/base/stage.hpp"
#include "tactics/prover/growth/direct.hpp"
#include "tactics/prover/growth/powers.hpp"
#include "tactics/prover/proving.hpp"
#include "tactics/strategy/asymptotic/multiples.hpp"
#include "tactics/synthesis/growth/maps.hpp"

namespace knaster {
namespace {

constexpr int kLongestEscape = 40;
constexpr int kEscaped = 1000;  // Beyond this, the leading term is taken to rule.
constexpr int kRatePlaces = 4;
constexpr int kOrbitLead = 8;  // Steps that a map is given to settle.
constexpr int kOrbitSample = 256;
constexpr double kReadBackRoom = 1e-9;
constexpr double kSettled = 1e-3;
constexpr std::array kOrbitMargins = {1.001, 3.0};

Bound from_point(const Equation& equation, Relation relation, const Term& value, const Integer& start) {
  Bound bound = bound_on(equation, relation, value);
  bound.condition = compare(variable(equation.variables[0]), Op::GreaterEqual, start);
  return bound;
}

// Induction on the variable, for bounds that are evaluated from `start` to `last`.
Certificate induction_after(const Equation& equation, const Claim& claim, const Integer& start, const Integer& last) {
  return {.parts = {claim.bounds.size(), {FiniteSet{{start}, {last}}}},
          .ranks = {{equation.name, variables(equation.variables)}}};
}

bool set_formula(const Context& context, const Structure& structure, const PolynomialMap& map, Solution& solution) {
  const Integer start = structure.settled - 1;
  const auto value = Observations(context.system).solution(structure.equation.name, {start});
  const auto formula =
      value && value->exact() ? orbit_formula(map, structure.variable(), start, value->value) : std::nullopt;
  if (!formula) return false;
  std::vector<Piece> pieces = start > structure.first ? structure.base : std::vector<Piece>();
  pieces.push_back({truth(true), *formula});
  const Claim claim{{bound_on(structure.equation, Relation::Equal, cases_of(pieces, structure.equation.domain()))}};
  const Attempt attempt = try_stage(stage::kGrowthLemma, [&] { return prove(context, claim); });
  if (!attempt.theorem) return false;
  solution.lower = solution.upper = Outcome{.claim = claim, .theorem = attempt.theorem, .commands = attempt.commands};
  solution.no_lower = solution.no_upper = {};
  return solution.exact = true;
}

// Once f + shift is large, a margin of 1 covers the lower terms of the map.
std::optional<Outcome> escape_bound(const Context& context, const Structure& structure, const PolynomialMap& map,
                                    const Integer& start, const Rational& value, bool above) {
  const Equation& equation = structure.equation;
  const int side = above ? 1 : -1;
  const Term logarithm(Op::Log, {map.scale * (value + map.shift + side), 2});
  const double rate = Evaluator(System()).value(logarithm / power(map.degree, start)).to_double();
  if (!(rate > 0)) return std::nullopt;
  const Term tower = power(2, with_digits(rate, kRatePlaces, above) * power(map.degree, structure.variable()));
  const Term limit = tower / map.scale - (map.shift + side);
  const Claim far{{from_point(equation, Relation::AtLeast, floor_of(value), start),
                   from_point(equation, above ? Relation::AtMost : Relation::AtLeast, limit, start)}};
  const auto lemma = prove_directly(context.system, far, induction_after(equation, far, start, start),
                                    [&](const Sequent& facts) { return refute_by_raising(facts, map.degree); });
  return lemma ? on_whole_domain(context, far.bounds[1], start, start, {*lemma}) : std::nullopt;
}

bool set_between_multiples(const Context& context, const Structure& structure, const Term& order, Solution& solution) {
  const std::optional<int> reach = reach_of_map(structure);
  if (!reach) return false;
  const Equation& equation = structure.equation;
  const Integer start = cln::max(structure.settled, 0) + kOrbitLead;
  Observations seen(context.system);
  const auto share = seen.formula(call(equation.name, {structure.variable()}) / order, equation.variables);
  std::vector<double> shares;
  for (Integer n = start; n < start + kOrbitSample; ++n) {
    const auto value = seen.exact(share, {n}).result;
    if (!value) break;
    shares.push_back(value->to_double());
  }
  if (std::ssize(shares) <= *reach) return false;
  const auto [least, most] = std::ranges::minmax(shares);
  const bool settles = std::abs(shares.back() / shares[shares.size() - 2] - 1) < kSettled;
  if (!(least > 0) || !std::isfinite(most) || (order == Term(1) && !settles)) return false;
  for (const double margin : kOrbitMargins) {
    const Term lower = with_digits(least / margin, 2, false);
    const Term upper = with_digits(most * margin, 2, true);
    const Claim far{{from_point(equation, Relation::AtLeast, lower * order, start),
                     from_point(equation, Relation::AtMost, upper * order, start)}};
    const auto lemma = try_stage(stage::kOrbitLemma, [&] {
      return prove_directly(context.system, far, induction_after(equation, far, start, start + *reach - 1),
                            refute_by_monotonicity);
    });
    const FarBounds bounds{lemma ? std::vector{*lemma} : std::vector<Theorem>(), order,
                           approximate(lower) * (1 - kReadBackRoom), approximate(upper) * (1 + kReadBackRoom), start};
    if (lemma) return set_multiples(context, equation.name, bounds, solution);
  }
  return false;
}

}  // namespace

bool set_by_polynomial_map(const Context& context, const Structure& structure, Solution& solution) {
  const auto map = polynomial_map_of(structure);
  if (!map) return false;
  if (set_formula(context, structure, *map, solution)) return true;
  Observations seen(context.system);
  for (Integer start = structure.settled; start < structure.settled + kLongestEscape; ++start) {
    const auto value = seen.solution(structure.equation.name, {start});
    if (!value) return false;
    if (value->value < kEscaped * (1 + cln::abs(map->shift) + cln::abs(map->rest.value_or(0)))) continue;
    const auto lower = escape_bound(context, structure, *map, start, value->value, false);
    const auto upper = lower ? escape_bound(context, structure, *map, start, value->value, true) : std::nullopt;
    if (!upper) return false;
    solution.lower = lower;
    solution.upper = upper;
    solution.no_lower = solution.no_upper = {};
    return true;
  }
  return false;
}

bool set_by_slow_map(const Context& context, const Structure& structure, Solution& solution) {
  const std::optional<Term> order = order_of_slow_map(structure);
  return order && set_between_multiples(context, structure, *order, solution);
}

bool set_by_fixed_point(const Context& context, const Structure& structure, Solution& solution) {
  return set_between_multiples(context, structure, 1, solution);
}

}  // namespace knaster
