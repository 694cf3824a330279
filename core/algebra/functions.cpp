// The functions of a polynomial, each in normal form, and its numerical value.
#include <algorithm>

#include "core/algebra/roots.hpp"
#include "core/base/effort.hpp"

namespace knaster {

namespace {

using Kind = Atom::Kind;

constexpr long kFirstPrecision = 64;
constexpr long kSparePrecision = 2048;

// Precision past which a constant is taken to be too close to a boundary to tell.
long last_precision(const Poly& constant) {
  std::size_t bits = 0;
  for (const auto& term : constant.terms()) bits = std::max(bits, bit_size(term.second));
  return kSparePrecision + 8 * static_cast<long>(bits);
}

// For `u + v*sqrt(p)`, with only square roots of numbers in u and v: `u - v*sqrt(p)`.
std::optional<Poly> conjugate(const Poly& poly) {
  const Atom& root = poly.terms().rbegin()->first.back().first;
  Poly result;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    for (const auto& factor : monomial) {
      if (factor.second != ratio(1, 2) || !Poly(factor.first).rational()) return std::nullopt;
    }
    result += Poly::of(monomial, cln::zerop(exponent_of(monomial, root)) ? coefficient : -coefficient);
  }
  return result;
}

Poly apply(const Atom& atom, const std::vector<Poly>& args, const Rational& exponent) {
  if (atom.is(Kind::Exp)) return args[0].scaled(exponent).exp();
  const Poly base = atom.is(Kind::Opaque)    ? Poly(Atom::opaque(atom.name(), args, atom.is_integer()))
                    : atom.is(Kind::Floor)   ? args[0].floor()
                    : atom.is(Kind::Inverse) ? args[0].inverse()
                    : atom.is(Kind::Ln)      ? args[0].ln()
                    : atom.is(Kind::Cos)     ? args[0].cos()
                    : atom.is(Kind::Pi)      ? Poly::pi()
                                             : args[0].factorial();
  return base.power(cln::numerator(exponent));
}

Ball ball_of(const Atom& atom, const Rational& exponent, long precision, const std::function<Ball(const Atom&)>& leaf) {
  if (atom.kind() <= Kind::Opaque) {
    if (!leaf) throw OutsideDomain("not a constant");
    return leaf(atom).power(exponent);
  }
  if (atom.is(Kind::Pi)) return Ball::pi(precision).power(exponent);
  if (atom.is(Kind::Root)) return atom.root().ball(precision).power(exponent);
  const Ball argument = atom.arg().ball(precision, leaf);
  if (atom.is(Kind::Cos)) return argument.cos().power(exponent);
  if (atom.is(Kind::Exp)) return (argument * Ball(exponent, precision)).exp();
  if (atom.is(Kind::Inverse)) return argument.power(-exponent);
  if (atom.is(Kind::Floor)) return argument.rounded_down().power(exponent);
  return (atom.is(Kind::Ln) ? argument.ln() : argument.factorial()).power(exponent);
}

}  // namespace

Poly Poly::wrap(Kind kind, Poly argument) {
  const bool integer = kind == Kind::Floor || (kind == Kind::Factorial && argument.is_integer());
  return Atom(kind, "", {std::move(argument)}, integer);
}

Poly Poly::inverse() const {
  auto [common, rest] = split_common([](const Atom&) { return true; });
  if (rest.is_zero()) throw OutsideDomain("division by 0");
  for (auto& factor : common) factor.second = -factor.second;
  const Rational lead = rest.terms_.rbegin()->second;
  if (rest.rational()) return of(common, 1 / lead);
  if (const auto other = conjugate(rest); other && other->sign().value_or(0) != 0) {
    return of(common) * *other * (rest * *other).inverse();
  }
  return of(common, 1 / lead) * wrap(Kind::Inverse, rest.scaled(1 / lead));
}

Poly Poly::floor() const {
  Poly whole;
  for (const auto& [monomial, coefficient] : terms_) {
    if (of(monomial).is_integer()) whole.add(monomial, floor_of(coefficient));
  }
  const Poly rest = *this - whole;
  if (rest.rational()) return whole;
  if (rest.is_constant()) {
    for (long precision = kFirstPrecision; precision <= last_precision(rest); precision *= 4) {
      if (const auto number = rest.ball(precision).floor()) return whole + *number;
    }
  }
  return whole + wrap(Kind::Floor, rest);
}

// Over small primes, so that ln(6) - ln(2) - ln(3) cancels.
Poly Poly::ln_of_integer(Integer number) {
  Poly result;
  for (int prime = 2; prime < 2000 && prime * prime <= number; prime += prime == 2 ? 1 : 2) {
    spend(1 + static_cast<std::int64_t>(cln::integer_length(number) / 512));
    while (cln::zerop(cln::mod(number, prime))) {
      Integer factor = prime;
      Integer count = 1;
      for (; cln::zerop(cln::mod(number, factor * factor)); count = 2 * count) factor = factor * factor;
      number = cln::exquo(number, factor);
      result += wrap(Kind::Ln, prime).scaled(count);
    }
  }
  return number == 1 ? result : result + wrap(Kind::Ln, number);
}

Poly Poly::ln() const {
  const auto [common, unscaled] = split_common([](const Atom& atom) { return atom.is_positive(); });
  const Rational scale = unscaled.content();
  const Poly rest = unscaled.scaled(1 / scale);
  Poly result = ln_of_integer(cln::numerator(scale)) - ln_of_integer(cln::denominator(scale));
  for (const auto& [atom, exponent] : common) {
    result += (atom.is(Kind::Exp) ? atom.arg() : wrap(Kind::Ln, atom)).scaled(exponent);
  }
  if (const auto number = rest.rational()) {
    if (*number != 1) throw OutsideDomain("the logarithm of a number that is not positive");
    return result;
  }
  // A positive odd power has a positive base.
  const auto& [last, sign] = *rest.terms_.rbegin();
  if (rest.terms_.size() == 1 && sign == 1 && last.size() == 1 && cln::oddp(cln::numerator(last[0].second))) {
    const auto& [atom, exponent] = last[0];
    return result + (atom.is(Kind::Inverse) ? -atom.arg().ln() : wrap(Kind::Ln, atom)).scaled(exponent);
  }
  return result + wrap(Kind::Ln, rest);
}

Poly Poly::exp() const {
  Monomial factors;
  for (const auto& [monomial, coefficient] : terms_) {
    Poly unit;
    unit.add(monomial, 1);
    factors.emplace_back(Atom(Kind::Exp, "", {unit}, false), coefficient);
  }
  return of(factors);
}

Poly Poly::factorial() const {
  const auto number = rational();
  if (number && *number < 0) throw OutsideDomain("the factorial of a negative number");
  if (number && knaster::is_integer(*number)) return factorial_of(cln::numerator(*number));
  return wrap(Kind::Factorial, *this);
}

Poly Poly::substitute(const Atom& atom, const Poly& value) const {
  Poly result;
  for (const auto& [monomial, coefficient] : terms_) {
    Monomial kept;
    std::optional<Poly> changed;
    for (const auto& [factor, exponent] : monomial) {
      if (!factor.mentions(atom)) {
        kept.emplace_back(factor, exponent);
        continue;
      }
      Poly replacement;
      if (factor == atom) {
        // Only an Exp has a fractional exponent, and it is positive.
        replacement =
            knaster::is_integer(exponent) ? value.power(cln::numerator(exponent)) : value.ln().scaled(exponent).exp();
      } else {
        std::vector<Poly> args = factor.args();
        for (Poly& argument : args) argument = argument.substitute(atom, value);
        replacement = apply(factor, args, exponent);
      }
      changed = changed ? *changed * replacement : std::move(replacement);
    }
    Poly term;
    (changed ? term : result).add(kept, coefficient);
    if (changed) result += term * *changed;
  }
  return result;
}

Ball Poly::ball(long precision, const std::function<Ball(const Atom&)>& leaf) const {
  std::optional<Ball> sum;
  for (const auto& [monomial, coefficient] : terms_) {
    Ball term(coefficient, precision);
    for (const auto& [atom, exponent] : monomial) term = term * ball_of(atom, exponent, precision, leaf);
    sum = sum ? *sum + term : term;
  }
  return sum ? *sum : Ball(0, precision);
}

std::optional<int> Poly::sign() const {
  if (const auto number = rational()) return sign_of(*number);
  if (!is_constant()) return std::nullopt;
  for (long precision = kFirstPrecision; precision <= last_precision(*this); precision *= 4) {
    if (const auto decided = ball(precision).sign()) return decided;
    if (precision == kFirstPrecision && is_multiple_of_an_equation()) return 0;
  }
  // It may be 0 in disguise, behind a denominator.
  for (const auto& term : terms_) {
    for (const auto& factor : term.first) {
      if (factor.first.is(Kind::Inverse) && cleared(factor.first).first.is_zero()) return 0;
    }
  }
  return std::nullopt;
}

}  // namespace knaster
