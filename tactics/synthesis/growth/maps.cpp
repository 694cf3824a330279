// Polynomial maps grow like c^(d^n) (Aho and Sloane, "Some doubly exponential sequences", 1973). A map that moves its
// argument little follows its differential equation (de Bruijn, "Asymptotic Methods in Analysis", chapter 8).
#include "tactics/synthesis/growth/maps.hpp"

#include <algorithm>

#include "tactics/algebra/numeric/linear.hpp"
#include "tactics/synthesis/growth/divide.hpp"

namespace knaster {
namespace {

constexpr int kHighestMapDegree = 12;
constexpr int kLongestMapReach = 8;

Term map_argument() { return variable("the value"); }

Term with_value_for_calls(const Term& term) {
  return rewrite(term, [](const Term& node) { return node.is(Op::Call) ? map_argument() : node; });
}

// From the constant up. Nothing unless it is a polynomial with rational coefficients.
std::optional<Vector> coefficients_of_map(const Term& map) {
  Vector coefficients(kHighestMapDegree + 1);
  const Expansion sum = expand(map);
  for (const auto& [product, coefficient] : sum.parts()) {
    const Rational degree = product.contains(map_argument()) ? product.at(map_argument()) : 0;
    if (product.size() != (degree == 0 ? 0U : 1U) || !is_integer(degree) || degree < 0 || degree > kHighestMapDegree)
      return std::nullopt;
    coefficients[cln::cl_I_to_ulong(floor_of(degree))] = coefficient;
  }
  while (!coefficients.empty() && coefficients.back() == 0) coefficients.pop_back();
  return coefficients;
}

}  // namespace

std::optional<int> reach_of_map(const Structure& structure) {
  if (!structure.univariate() || structure.recursive.size() != 1 || contains(structure.recursive[0].guard, Op::Call) ||
      std::ranges::all_of(structure.cases, &Case::linear)) {
    return std::nullopt;
  }
  int reach = 0;
  for (const Term& each : subterms(structure.recursive[0].value, Op::Call)) {
    if (each.name() != structure.equation.name) return std::nullopt;
    const auto back = to_small(expand(structure.variable() - each[0]).number().value_or(0)).value_or(0);
    if (back < 1 || back > kLongestMapReach) return std::nullopt;
    reach = std::max(reach, static_cast<int>(back));
  }
  return reach;
}

std::optional<PolynomialMap> polynomial_map_of(const Structure& structure) {
  if (reach_of_map(structure) != 1) return std::nullopt;
  const Term map = with_value_for_calls(structure.recursive[0].value);
  const auto coefficients = coefficients_of_map(map);
  if (!coefficients || coefficients->size() < 3 || coefficients->back() < 0) return std::nullopt;
  const auto degree = static_cast<int>(coefficients->size()) - 1;
  const Rational lead = coefficients->back();
  const Rational shift = (*coefficients)[coefficients->size() - 2] / (degree * lead);
  const Vector centred =
      coefficients_of_map(substitute(map, {{map_argument().name(), map_argument() - shift}}) + shift).value();
  const std::optional<Rational> rest = degree == 2 ? std::optional(lead * centred[0]) : std::nullopt;
  return PolynomialMap{degree, simplify(power(lead, ratio(1, degree - 1))), shift, rest};
}

std::optional<Term> orbit_formula(const PolynomialMap& map, const Term& n, const Integer& start,
                                  const Rational& value) {
  const Term first = simplify(map.scale * (value + map.shift));
  const Term times = power(map.degree, n - start);
  if (map.rest != Rational(-2) || !(approximate(first) > 2)) return std::nullopt;
  const Term base = to_fraction(expand((first + Term(Op::Sqrt, {first * first - 4})) / 2));
  return (power(base, times) + 1 / power(base, times)) / map.scale - map.shift;
}

// If h is x^e * ln(x)^j with e < 1, then f^(1-e) is about n * ln(n)^j.
std::optional<Term> order_of_slow_map(const Structure& structure) {
  if (!reach_of_map(structure)) return std::nullopt;
  const Term gain = simplify(with_value_for_calls(structure.recursive[0].value) - map_argument());
  const auto size =
      free_variables(gain) == std::set{map_argument().name()} ? power_log_of(gain, map_argument()) : std::nullopt;
  if (!size || size->double_log || !(approximate(size->degree) < 1)) return std::nullopt;
  const Term exponent = simplify(1 / (1 - size->degree));
  return written_order({exponent, simplify(size->logs * exponent)}, structure.variable());
}

}  // namespace knaster
