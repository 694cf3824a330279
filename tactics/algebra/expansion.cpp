// The arithmetic of expansions.
#include "tactics/algebra/expansion.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/effort.hpp"
#include "core/eval/roots.hpp"
#include "core/eval/value.hpp"
#include "core/term/operators.hpp"
#include "tactics/algebra/numeric/fractions.hpp"

namespace knaster {
namespace {

constexpr std::size_t kMostProducts = 20'000;
constexpr int kHighestExpandedPower = 12;

bool is_exponential(const Term& atom) { return atom.is(Op::Power) && atom[0].is(Op::Number); }

bool is_integral(const Term& atom) {
  const auto integral = [](const Term& term) { return term.is_condition() || expand(term).is_integral(); };
  const Integrality rule = atom.is(Op::Cases) ? Integrality::IfOperandsAre : operator_of(atom.op()).integrality;
  if (atom.is(Op::Variable) || rule == Integrality::Always) return true;
  // A sum is an atom only under a root or in a denominator.
  return rule == Integrality::IfOperandsAre && !atom.is(Op::Add) && !atom.is_range() &&
         std::ranges::all_of(atom.args(), integral);
}

// A positive rational to a fractional power, over its small prime factors.
Expansion root_of(const Rational& base, const Rational& exponent) {
  Product primes;
  for (const auto& [factor, times] : prime_factors(base)) primes[factor] = exponent * times;
  return Expansion::of(primes);
}

// 1/(a + b*sqrt(d)), by its conjugate.
std::optional<Expansion> rationalised(const Expansion& base) {
  if (base.parts().size() != 2 || cln::zerop(base.constant())) return std::nullopt;
  for (const auto& [atom, exponent] : base.parts().rbegin()->first) {
    if (!atom.is(Op::Number)) return std::nullopt;
  }
  const Expansion conjugate = Expansion(base.constant() * 2) - base;
  const auto norm = (base * conjugate).number();
  if (!norm || cln::zerop(*norm)) return std::nullopt;
  return conjugate * cln::recip(*norm);
}

Expansion raise_product(const Product& product, const Rational& coefficient, const Rational& exponent) {
  Product raised = product;
  for (auto& [atom, power] : raised) power = power * exponent;
  if (is_integer(exponent)) return Expansion::of(raised, power_of(coefficient, cln::numerator(exponent)));
  const bool single = product.empty() || (product.size() == 1 && product.begin()->second == 1);
  if (single && cln::plusp(coefficient)) {
    const Term atom = product.empty() ? Term(1) : product.begin()->first;
    if (!atom.is(Op::Power) || approximate(atom[0]) > 0) return root_of(coefficient, exponent) * Expansion::of(raised);
  }
  return Expansion::of({{Term(Op::Power, {to_term(product, coefficient), decimal(exponent)}), 1}});
}

}  // namespace

int compare_terms(const Term& a, const Term& b) {
  if (a.op() != b.op()) return a.op() < b.op() ? -1 : 1;
  if (a.is(Op::Number)) return static_cast<int>(cln::compare(a.number(), b.number()));
  if (const int order = a.name().compare(b.name())) return order;
  if (a.is(Op::Root)) {
    const RootDefinition& x = a.definition();
    const RootDefinition& y = b.definition();
    if (x.low != y.low || x.high != y.high) return x.low < y.low || (x.low == y.low && x.high < y.high) ? -1 : 1;
    return compare_terms(x.function, y.function);
  }
  if (a.args().size() != b.args().size()) return a.args().size() < b.args().size() ? -1 : 1;
  if (&a.args() == &b.args()) return 0;
  for (std::size_t i = 0; i < a.args().size(); ++i) {
    if (const int order = compare_terms(a[i], b[i])) return order;
  }
  return 0;
}

bool ProductLess::operator()(const Product& a, const Product& b) const {
  return std::ranges::lexicographical_compare(a, b, [](const auto& x, const auto& y) {
    const int order = compare_terms(x.first, y.first);
    return order != 0 ? order < 0 : x.second > y.second;
  });
}

Expansion::Expansion(const Rational& constant) { add({}, constant); }

Expansion Expansion::of(const Product& product, const Rational& coefficient) {
  Product kept;
  Product bases;  // By exponent.
  Rational factor = coefficient;
  std::vector<Expansion> sums;
  for (const auto& [atom, exponent] : product) {
    if (cln::zerop(exponent)) continue;
    const bool whole = is_integer(exponent);
    if (atom.is(Op::Number) && cln::plusp(atom.number())) {
      factor = factor * power_of(atom.number(), floor_of(exponent));
      if (!whole) kept[atom] = exponent - floor_of(exponent);
    } else if (is_exponential(atom) && whole && !cln::zerop(atom[0].number()) && cln::abs(exponent) <= 64) {
      Rational& base = bases.try_emplace(atom[1], 1).first->second;
      base = base * power_of(atom[0].number(), cln::numerator(exponent));
    } else if (atom.is(Op::Add) && whole && cln::plusp(exponent) && exponent <= kHighestExpandedPower) {
      sums.push_back(raise(expand(atom), exponent));
    } else {
      kept[atom] = exponent;
    }
  }
  for (const auto& [exponent, base] : bases) {
    if (base == 1) continue;
    Rational& power = kept[Term(Op::Power, {decimal(base), exponent})];
    power = power + 1;
  }
  Expansion result;
  result.add(kept, factor);
  for (const Expansion& sum : sums) result = result * sum;
  return result;
}

Rational Expansion::coefficient(const Product& product) const {
  const auto found = parts_.find(product);
  return found == parts_.end() ? Rational(0) : found->second;
}

std::optional<Rational> Expansion::number() const {
  if (parts_.empty() || (parts_.size() == 1 && parts_.begin()->first.empty())) return constant();
  return std::nullopt;
}

bool Expansion::is_integral() const {
  return std::ranges::all_of(
      parts_, [](const auto& part) { return is_integer(part.second) && knaster::is_integral(part.first); });
}

Rational Expansion::content() const {
  Integer top = 0;
  Integer bottom = 1;
  for (const auto& [product, coefficient] : parts_) {
    top = cln::gcd(top, cln::numerator(coefficient));
    bottom = cln::lcm(bottom, cln::denominator(coefficient));
  }
  return cln::zerop(top) ? Rational(1) : Rational(top) / bottom;
}

void Expansion::add(const Product& product, const Rational& coefficient) {
  spend(4 + static_cast<std::int64_t>(bit_size(coefficient) / 64));
  if (cln::zerop(coefficient)) return;
  const auto [place, fresh] = parts_.try_emplace(product, coefficient);
  if (fresh) return;
  place->second = place->second + coefficient;
  if (cln::zerop(place->second)) parts_.erase(place);
}

Expansion& Expansion::operator+=(const Expansion& other) {
  for (const auto& [product, coefficient] : other.parts_) add(product, coefficient);
  return *this;
}

Expansion operator*(const Expansion& a, const Expansion& b) {
  if (a.parts_.size() * b.parts_.size() > kMostProducts) {
    throw LimitError("an expression would have more than 20,000 terms when multiplied out, the limit");
  }
  Expansion result;
  for (const auto& [left, x] : a.parts_) {
    for (const auto& [right, y] : b.parts_) {
      require_size(static_cast<double>(bit_size(x) + bit_size(y)));
      if (left.empty() || right.empty()) {
        result.add(left.empty() ? right : left, x * y);
        continue;
      }
      Product product = left;
      for (const auto& [atom, exponent] : right) product[atom] = product[atom] + exponent;
      result += Expansion::of(product, x * y);
    }
  }
  return result;
}

bool is_integral(const Product& product) {
  return std::ranges::all_of(product, [](const auto& factor) {
    return is_integer(factor.second) && cln::plusp(factor.second) && is_integral(factor.first);
  });
}

bool is_constant(const Term& term) {
  return !contains(term, Op::Variable) && !contains(term, Op::Hole) && !contains(term, Op::Call);
}

bool is_polynomial(const Term& term) {
  const Expansion expansion = expand(term);
  return std::ranges::all_of(expansion.parts(), [](const auto& part) { return is_integral(part.first); });
}

std::optional<AffineForm> affine_in(Expansion sum, const std::vector<Term>& atoms) {
  std::vector<Rational> slopes;
  for (const Term& atom : atoms) {
    slopes.push_back(sum.coefficient({{atom, 1}}));
    sum.add({{atom, 1}}, -slopes.back());
  }
  return sum.number() ? std::optional(AffineForm{slopes, sum.constant()}) : std::nullopt;
}

double approximate(const Term& constant) {
  std::vector<double> args;
  for (const Term& arg : constant.args()) args.push_back(approximate(arg));
  switch (constant.op()) {
    case Op::Number:
      return to_double(constant.number());
    case Op::Root:
      return Value(value_of_root(constant)).to_double();
    case Op::Add:
      return std::accumulate(args.begin(), args.end(), 0.0);
    case Op::Multiply:
      return std::accumulate(args.begin(), args.end(), 1.0, std::multiplies<>());
    case Op::Negate:
      return -args[0];
    case Op::Divide:
      return args[0] / args[1];
    case Op::Power:
      return std::pow(args[0], args[1]);
    case Op::Sqrt:
      return std::sqrt(args[0]);
    case Op::Exp:
      return std::exp(args[0]);
    case Op::Ln:
      return std::log(args[0]);
    case Op::Log:
      return std::log(args[0]) / std::log(args[1]);
    default:
      return std::nan("");
  }
}

Expansion raise(const Expansion& base, const Rational& exponent) {
  if (cln::zerop(exponent)) return Rational(1);
  if (exponent == 1) return base;
  if (base.is_zero()) return cln::plusp(exponent) ? base : Expansion::atom(Term(Op::Power, {0, exponent}));
  if (base.parts().size() == 1) {
    return raise_product(base.parts().begin()->first, base.parts().begin()->second, exponent);
  }
  if (!is_integer(exponent)) {
    const Term whole = to_term(base);
    return whole.is(Op::Add) ? Expansion::of({{whole, exponent}})
                             : Expansion::atom(Term(Op::Power, {whole, decimal(exponent)}));
  }
  if (cln::plusp(exponent) && exponent <= kHighestExpandedPower) return raise(base, exponent - 1) * base;
  if (const auto inverse = cln::minusp(exponent) ? rationalised(base) : std::nullopt) return raise(*inverse, -exponent);
  const Rational unit = base.content() * sign_of(in_order(base).front().second);
  return Expansion::of({{to_term(base * cln::recip(unit)), exponent}}, power_of(unit, cln::numerator(exponent)));
}

}  // namespace knaster
