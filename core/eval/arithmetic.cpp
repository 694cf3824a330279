#include "core/eval/arithmetic.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/algebra/poly.hpp"
#include "core/base/costs.hpp"

namespace knaster {
namespace {

// Effort of an operation on small rationals; and of a product and a logarithm of balls, beyond what Ball counts.
constexpr std::int64_t kRationalCost = 3;
constexpr std::int64_t kBallCost = 1;
constexpr std::int64_t kSeriesCost = 4;

constexpr int kHarmlessExponent = 1000;

std::int64_t words_of(const Value& a) {
  return a.is_small() ? 0 : static_cast<std::int64_t>((a.bytes() - Value::kBytesOfBox) / 8);
}

bool is_whole(const Value& a) { return a.is_small() || (a.is_rational() && is_integer(a.rational())); }

bool equals(const Value& a, std::int64_t number) { return a.is_small() && a.small() == number; }

Poly poly_of(const Value& a) { return a.is_rational() ? Poly(a.rational()) : *a.symbolic(); }

// Integers add in linear time; products and the divisors of fractions take about this long.
void spend_on_product(const Value& a, const Value& b) {
  const auto [fewer, more] = std::minmax({words_of(a), words_of(b)});
  const auto rounds = static_cast<std::int64_t>(1 + 4 * std::sqrt(static_cast<double>(fewer)));
  spend(kRationalCost + more * rounds / (is_whole(a) && is_whole(b) ? 32 : 12));
}

void spend_on_sum(const Value& a, const Value& b) {
  if (is_whole(a) || is_whole(b)) return spend(kRationalCost + (words_of(a) + words_of(b)) / 64);
  spend_on_product(a, b);
}

void spend_on_balls(std::int64_t cost, long precision) { spend(cost * (1 + precision * precision / (1 << 19))); }

// Of a positive rational, roughly.
double rough_log2(const Rational& x) {
  const auto of_integer = [](const Integer& n) {
    const auto excess = std::max<std::int64_t>(0, static_cast<std::int64_t>(cln::integer_length(n)) - 60);
    return std::log2(to_double(cln::ash(n, -excess))) + static_cast<double>(excess);
  };
  return of_integer(cln::numerator(x)) - of_integer(cln::denominator(x));
}

// p/q, for a small q, if x^q = base^p. Floating point only proposes it.
std::optional<Rational> exact_log(const Rational& x, const Rational& base) {
  constexpr int kLargestDenominator = 6;
  constexpr double kMostBits = 1e6;
  const double estimate = rough_log2(x) / rough_log2(base);
  for (int q = 1; q <= kLargestDenominator; ++q) {
    const double p = std::round(estimate * q);
    if (!(std::abs(p - estimate * q) < 1e-9)) continue;
    const double bits = std::abs(p) * static_cast<double>(bit_size(base)) + q * static_cast<double>(bit_size(x));
    if (bits > kMostBits) break;
    const Integer top = to_integer(static_cast<std::int64_t>(p));
    if (power_of(x, q) == power_of(base, top)) return Rational(top) / q;
  }
  return std::nullopt;
}

std::optional<Rational> exact_root(const Rational& x, const Integer& degree) {
  if (x == 1) return x;
  constexpr std::size_t kPairsOfBitsInUnit = 1'000'000;
  spend(static_cast<std::int64_t>(bit_size(x) * bit_size(x) / kPairsOfBitsInUnit));
  Rational root;
  if (degree > to_integer(static_cast<std::int64_t>(bit_size(x))) || !cln::rootp(x, degree, &root)) return std::nullopt;
  return root;
}

}  // namespace

Value Arithmetic::apply(Op op, const Value& a, const Value& b) const {
  switch (op) {
    case Op::Add:
      return sum(a, b);
    case Op::Multiply:
      return product(a, b);
    case Op::Negate:
      return negated(a);
    case Op::Divide:
      return ratio(a, b);
    case Op::Quotient:
      return floor(ratio(a, b));
    case Op::Remainder:
      return difference(a, product(b, floor(ratio(a, b))));
    case Op::Power:
      return power(a, b);
    case Op::Factorial:
      return Value(Rational(factorial_of(natural(a, "the factorial"))));
    case Op::Floor:
      return floor(a);
    case Op::Ceil:
      return negated(floor(negated(a)));
    case Op::Abs:
      return extreme(Op::Max, a, negated(a));
    case Op::Sqrt:
      if (sign(a) < 0) throw NoValue{"the square root of a negative number"};
      return power(a, Value(knaster::ratio(1, 2)));
    case Op::Pi:
      return symbolic ? Value(Poly::pi()) : Value(Ball::pi(precision));
    case Op::Root:
      return symbolic || a.is_rational() ? a : Value(a.ball(precision));
    case Op::Sin:
      return cos(difference(a, ratio(apply(Op::Pi, a, a), Value::of(2))));
    case Op::Cos:
      return cos(a);
    case Op::Exp:
      return exp(a);
    case Op::Ln:
      return ln(a);
    case Op::Log:
      return log(a, b);
    case Op::Binomial: {
      const Integer n = natural(a, "the binomial coefficient");
      const auto k = as_integer(b);
      if (!k) throw NoValue{"the binomial coefficient of a number that is not an integer"};
      return Value(Rational(binomial_of(n, *k)));
    }
    case Op::Min:
    case Op::Max:
      return a.empty() ? b : extreme(op, a, b);
    default:
      throw std::invalid_argument("not an operation on numbers");
  }
}

Value Arithmetic::difference(const Value& a, const Value& b) const { return sum(a, negated(b)); }

int Arithmetic::compare(const Value& a, const Value& b) const {
  if (const auto order = known_order(a, b)) return *order;
  throw Undecided{};
}

std::optional<Integer> Arithmetic::as_integer(const Value& a) const {
  if (a.is_rational()) return is_whole(a) ? std::optional(floor_of(a.rational())) : std::nullopt;
  const Value below = floor(a);
  return compare(a, below) == 0 ? std::optional(floor_of(below.rational())) : std::nullopt;
}

bool Arithmetic::stays_exact(const Value& a, const Value& b) const {
  return symbolic && (a.is_rational() || a.symbolic() != nullptr) && (b.is_rational() || b.symbolic() != nullptr);
}

std::optional<int> Arithmetic::known_order(const Value& a, const Value& b) const {
  if (a.is_small() && b.is_small()) return int{a.small() > b.small()} - int{a.small() < b.small()};
  if (a.is_rational() && b.is_rational()) {
    spend_on_sum(a, b);
    return static_cast<int>(cln::compare(a.rational(), b.rational()));
  }
  const Value gap = difference(a, b);
  if (stays_exact(gap, gap)) return poly_of(gap).sign();
  return gap.is_rational() ? sign_of(gap.rational()) : gap.ball(precision).sign();
}

int Arithmetic::sign(const Value& a) const { return compare(a, Value::of(0)); }

Value Arithmetic::negated(const Value& a) const {
  if (a.is_small()) return Value::of(-a.small());
  spend(1 + words_of(a) / 64);
  if (a.is_rational()) return Value(-a.rational());
  return stays_exact(a, a) ? Value(-poly_of(a)) : Value(-a.ball(precision));
}

Value Arithmetic::sum(const Value& a, const Value& b) const {
  if (a.is_small() && b.is_small()) return Value::of(a.small() + b.small());
  if (equals(a, 0)) return b;
  if (equals(b, 0)) return a;
  if (a.is_rational() && b.is_rational()) {
    spend_on_sum(a, b);
    spend_on_fraction_sum(a.rational(), b.rational());
    return Value(a.rational() + b.rational());
  }
  if (stays_exact(a, b)) {
    spend((words_of(a) + words_of(b)) / 16);
    return Value(poly_of(a) + poly_of(b));
  }
  return Value(a.ball(precision) + b.ball(precision));
}

Value Arithmetic::product(const Value& a, const Value& b) const {
  if (std::int64_t small = 0; a.is_small() && b.is_small() && !__builtin_mul_overflow(a.small(), b.small(), &small)) {
    return Value::of(small);
  }
  if (equals(a, 0) || equals(b, 1)) return a;
  if (equals(b, 0) || equals(a, 1)) return b;
  if (a.is_rational() && b.is_rational()) {
    spend_on_product(a, b);
    spend_on_fraction_product(a.rational(), b.rational());
    return Value(a.rational() * b.rational());
  }
  if (stays_exact(a, b)) return Value(poly_of(a) * poly_of(b));
  spend_on_balls(kBallCost, precision);
  return Value(a.ball(precision) * b.ball(precision));
}

Value Arithmetic::ratio(const Value& a, const Value& b) const {
  if (sign(b) == 0) throw NoValue{"division by zero"};
  if (a.is_small() && b.is_small() && a.small() % b.small() == 0) return Value::of(a.small() / b.small());
  if (equals(a, 0)) return a;
  if (a.is_rational() && b.is_rational()) {
    spend_on_product(a, b);
    spend_on_fraction_product(a.rational(), cln::recip(b.rational()));
    return Value(a.rational() / b.rational());
  }
  if (stays_exact(a, b)) return Value(poly_of(a) * poly_of(b).inverse());
  spend_on_balls(kBallCost, precision);
  return Value(a.ball(precision) / b.ball(precision));
}

Value Arithmetic::floor(const Value& a) const {
  if (is_whole(a)) return a;
  if (a.is_rational()) return Value(Rational(floor_of(a.rational())));
  if (const auto below = a.ball(precision).floor()) return Value(Rational(*below));
  if (const auto below = stays_exact(a, a) ? poly_of(a).floor().rational() : std::nullopt) return Value(*below);
  throw Undecided{};
}

Value Arithmetic::extreme(Op op, const Value& a, const Value& b) const {
  if (const auto order = known_order(a, b)) return (*order < 0) == (op == Op::Min) ? a : b;
  return Value(op == Op::Min ? a.ball(precision).min(b.ball(precision)) : a.ball(precision).max(b.ball(precision)));
}

Value Arithmetic::power(const Value& base, const Value& exponent) const {
  if (is_whole(exponent)) return whole_power(base, floor_of(exponent.rational()));
  const int side = sign(base);
  if (side == 0 && sign(exponent) > 0) return Value::of(0);
  if (side <= 0) {
    if (const auto whole = as_integer(exponent)) return whole_power(base, *whole);
    throw NoValue{side == 0 ? "0 to a negative power" : "a negative number to a power that is not an integer"};
  }
  if (base.is_rational() && exponent.is_rational()) {
    spend_on_product(base, base);
    if (const auto root = exact_root(base.rational(), cln::denominator(exponent.rational()))) {
      return Value(power_of(*root, cln::numerator(exponent.rational())));
    }
  }
  if (symbolic || !exponent.is_rational()) return exp(product(exponent, ln(base)));
  spend_on_balls(kSeriesCost, precision);
  return Value(base.ball(precision).power(exponent.rational()));
}

Value Arithmetic::whole_power(const Value& base, const Integer& exponent) const {
  if (cln::zerop(exponent)) return Value::of(1);
  if (cln::minusp(exponent) && sign(base) == 0) throw NoValue{"0 to a negative power"};
  if (exponent == 2) return product(base, base);
  if (base.is_rational()) return Value(power_of(base.rational(), exponent));
  if (cln::abs(exponent) > kHarmlessExponent) {
    const Ball logarithm = base.ball(precision).abs().ln() * Ball(exponent, precision);
    if (logarithm.sign() == 1) require_size(logarithm.to_double() * std::numbers::log2e);
  }
  if (stays_exact(base, base)) return Value(poly_of(base).power(exponent));
  spend_on_balls(kBallCost * static_cast<std::int64_t>(cln::integer_length(exponent) + 1), precision);
  return Value(base.ball(precision).power(exponent));
}

Value Arithmetic::cos(const Value& a) const {
  if (stays_exact(a, a)) return Value(poly_of(a).cos());
  spend_on_balls(kSeriesCost, precision);
  return Value(a.ball(precision).cos());
}

Value Arithmetic::exp(const Value& a) const {
  if (equals(a, 0)) return Value::of(1);
  if (const double size = a.to_double(); size > 0) require_size(size * std::numbers::log2e);
  if (stays_exact(a, a)) return Value(poly_of(a).exp());
  spend_on_balls(kSeriesCost, precision);
  return Value(a.ball(precision).exp());
}

Value Arithmetic::ln(const Value& a) const {
  if (sign(a) <= 0)
    throw NoValue{"the logarithm of " + std::string(equals(a, 0) ? "0" : "a number that is not positive")};
  if (equals(a, 1)) return Value::of(0);
  if (stays_exact(a, a)) return Value(poly_of(a).ln());
  spend_on_balls(kSeriesCost, precision);
  return Value(a.ball(precision).ln());
}

Value Arithmetic::log(const Value& a, const Value& base) const {
  if (sign(base) <= 0 || compare(base, Value::of(1)) == 0)
    throw NoValue{"a logarithm to a base that is 1 or not positive"};
  if (a.is_rational() && base.is_rational() && sign(a) > 0) {
    spend(kRationalCost);
    if (const auto exact = exact_log(a.rational(), base.rational())) return Value(*exact);
  }
  return ratio(ln(a), ln(base));
}

Integer Arithmetic::natural(const Value& a, const std::string& role) const {
  const auto integer = as_integer(a);
  if (!integer) throw NoValue{role + " of a number that is not an integer"};
  if (cln::minusp(*integer)) throw NoValue{role + " of a negative number"};
  return *integer;
}

}  // namespace knaster
