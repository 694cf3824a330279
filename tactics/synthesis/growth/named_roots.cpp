#include "tactics/synthesis/growth/named_roots.hpp"

#include <algorithm>
#include <cmath>

#include "core/eval/roots.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/numeric/fractions.hpp"
#include "tactics/algebra/numeric/polynomial.hpp"
#include "tactics/algebra/simplify.hpp"

namespace knaster {
namespace {

constexpr int kLargestExponent = 300;
constexpr int kPlainDenominator = 12;
constexpr int kScanSteps = 4000;
constexpr double kScanRatio = 0.99;

// Nothing unless the function has just one zero there.
std::optional<Term> root_between(const Term& function, const Rational& low, const Rational& high) {
  const Term root = Term::root(function, "x", low, high);
  try {
    value_of_root(root);
  } catch (const InputError&) {
    return std::nullopt;
  }
  return root;
}

// A root that is a plain fraction is written as one.
Term as_plain_as_possible(const Term& root) {
  const double rough = approximate(root);
  const Rational near = simplest_between(from_double(rough - 1e-11), from_double(rough + 1e-11));
  if (cln::denominator(near) > kPlainDenominator) return root;
  return simplify(substitute(root.definition().function, {{root.name(), near}})) == Term(0) ? Term(near) : root;
}

Rational polynomial_at(const Vector& polynomial, const Rational& x) {
  Rational sum = 0;
  for (auto each = polynomial.rbegin(); each != polynomial.rend(); ++each) sum = sum * x + *each;
  return sum;
}

// An irreducible polynomial changes sign at each of its real roots. The scan goes down from Fujiwara's bound.
std::optional<AlgebraicNumber> greatest_root_of_factor(const Vector& factor) {
  const auto degree = static_cast<int>(factor.size()) - 1;
  const Term x = variable("x");
  Term function = 0;
  double high = 0;
  for (int i = degree; i >= 0; --i) {
    const Rational& coefficient = factor[static_cast<std::size_t>(i)];
    function = function + coefficient * power(x, i);
    if (i < degree)
      high = std::max(high, 2.1 * std::pow(std::abs(to_double(coefficient / factor.back())), 1.0 / (degree - i)));
  }
  if (high == 0 || !std::isfinite(high)) return std::nullopt;
  for (int step = 0; step < kScanSteps; ++step, high *= kScanRatio) {
    const Rational low = shortened(from_double(high * kScanRatio), 16);
    if (polynomial_at(factor, low) >= 0) continue;
    const Rational above = shortened(from_double(high / kScanRatio), 16);
    const auto close = root_between(function, low, above);
    if (!close) return std::nullopt;
    const Integer whole = floor_of(from_double(approximate(*close)));
    const Term root = root_between(function, whole, whole + 1).value_or(*close);
    if (degree == 1) return AlgebraicNumber{-factor[0] / factor[1], root, degree};
    if (degree > 2) return AlgebraicNumber{root, root, degree};
    const Term surd(Op::Sqrt, {factor[1] * factor[1] - 4 * factor[0] * factor[2]});
    return AlgebraicNumber{to_fraction(expand((Term(-factor[1]) + surd) / (2 * factor[2]))), root, degree};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Term> balancing_exponent(const std::vector<WeightedRate>& calls) {
  std::map<Term, Term, TermLess> weights;
  for (const auto& [weight, rate] : calls) {
    if (approximate(weight) <= 0 || approximate(rate) <= 0 || approximate(rate) >= 1) return std::nullopt;
    weights[rate] = simplify(weights[rate] + weight);
  }
  if (weights.size() == 1) {
    const auto& [rate, weight] = *weights.begin();
    return weight == Term(1) ? 0 : simplify(Term(Op::Log, {weight, simplify(1 / rate)}));
  }
  Term balance = 0;
  for (auto each = weights.rbegin(); each != weights.rend(); ++each) {
    if (!is_constant(each->first) || !is_constant(each->second)) return std::nullopt;
    const Term x = variable("x");
    const bool is_unit = each->first.is(Op::Number) && cln::numerator(each->first.number()) == 1;
    balance = balance + (is_unit ? each->second / power(1 / each->first, x) : each->second * power(each->first, x));
  }
  for (int high = -kLargestExponent; high <= kLargestExponent && !calls.empty(); ++high) {
    double sum = 0;
    for (const auto& [rate, weight] : weights) sum += approximate(weight) * std::pow(approximate(rate), high);
    if (sum > 1 + 1e-12) continue;
    const auto root = root_between(balance - 1, high - 1, high);
    return root ? std::optional(as_plain_as_possible(*root)) : std::nullopt;
  }
  return std::nullopt;
}

std::optional<AlgebraicNumber> greatest_root(const Vector& polynomial) {
  std::optional<AlgebraicNumber> greatest;
  bool is_simple = false;
  for (const auto& [factor, times] : factors_of(polynomial)) {
    const auto root = greatest_root_of_factor(factor);
    if (!root || (greatest && approximate(root->root) < approximate(greatest->root))) continue;
    greatest = root;
    is_simple = times == 1;
  }
  return is_simple ? greatest : std::nullopt;
}

}  // namespace knaster
