// From terms to expansions: the laws of each operation.
#include <algorithm>
#include <cmath>

#include "core/base/effort.hpp"
#include "core/term/choice.hpp"
#include "tactics/algebra/conditions.hpp"
#include "tactics/algebra/expansion.hpp"

namespace knaster {
namespace {

constexpr int kLargestFolded = 64;  // Of exponents and factorials that are worked out.

Expansion multiplied_out(const Term& term);

Expansion opaque(const Term& term) {
  std::vector<Term> args;
  for (const Term& arg : term.args()) {
    args.push_back(arg.is_condition() ? simplify_condition(arg, truth(true)) : to_term(expand(arg)));
  }
  return Expansion::atom(Term(term.op(), std::move(args), term.name()));
}

Expansion inverse_of(const Term& term) {
  if (term.is(Op::Multiply)) {
    Expansion product = Rational(1);
    for (const Term& factor : term.args()) product = product * inverse_of(factor);
    return product;
  }
  if (term.is(Op::Power) && term[1].is(Op::Number)) return raise(expand(term[0]), -term[1].number());
  return raise(expand(term), -1);
}

Expansion rounded(Op op, const Expansion& argument) {
  if (const auto value = argument.number()) return Rational(op == Op::Floor ? floor_of(*value) : ceil_of(*value));
  Expansion whole;
  Expansion rest;
  for (const auto& [product, coefficient] : argument.parts()) {
    (is_integer(coefficient) && is_integral(product) ? whole : rest).add(product, coefficient);
  }
  if (rest.number()) return whole + rounded(op, rest);
  if (std::ranges::all_of(rest.parts(), [](const auto& part) { return cln::minusp(part.second); })) {
    return whole - rounded(op == Op::Floor ? Op::Ceil : Op::Floor, rest * Rational(-1));
  }
  const Term inside = to_fraction(rest);
  const double rough = is_constant(inside) ? approximate(inside) : std::nan("");
  if (std::abs(rough) < 1e6 && std::abs(rough - std::round(rough)) > 1e-6) {
    return whole + from_double(op == Op::Floor ? std::floor(rough) : std::ceil(rough));
  }
  return whole + Expansion::atom(Term(op, {inside}));
}

// The logarithm in a rational base, if it is a simple fraction.
std::optional<Rational> exact_logarithm(const Rational& value, const Term& base) {
  if (value == 1) return Rational(0);
  if (!base.is(Op::Number) || !cln::plusp(value) || base.number() <= 1) return std::nullopt;
  const double rough = std::log(to_double(value)) / std::log(to_double(base.number()));
  for (int bottom = 1; bottom <= 6 && std::abs(rough) < 1000; ++bottom) {
    const Integer top = to_integer(std::llround(rough * bottom));
    if (power_of(base.number(), top) == power_of(value, bottom)) return Rational(top) / bottom;
  }
  return std::nullopt;
}

Expansion logarithm(const Term& term) {
  const Term base = term.is(Op::Log) ? to_term(expand(term[1])) : Term(Op::Exp, {1});
  const auto of = [&](const Term& argument) {
    return Expansion::atom(term.is(Op::Log) ? Term(Op::Log, {argument, base}) : Term(Op::Ln, {argument}));
  };
  const Expansion argument = expand(term[0]);
  if (const auto value = argument.number()) {
    const auto exact = exact_logarithm(*value, base);
    return exact ? Expansion(*exact) : of(*value);
  }
  const Rational content = argument.content();
  const auto shift = exact_logarithm(content, base);
  if (!shift) return of(to_fraction(argument));
  const Term rest = to_term(argument * cln::recip(content));
  return (rest.is(Op::Power) && rest[0] == base ? expand(rest[1]) : of(rest)) + *shift;
}

Expansion exponential(const Term& term) {
  const Expansion base = expand(term[0]);
  const Expansion exponent = expand(term[1]);
  const Term written = to_fraction(base);
  if (const auto value = exponent.number()) {
    if (cln::abs(*value) <= kLargestFolded || !is_constant(written)) return raise(base, *value);
  }
  if (base.number() == Rational(1)) return base;
  const double rough = is_constant(written) ? approximate(written) : 0;
  const bool splits = rough > 0 || (rough < 0 && exponent.is_integral());
  if (!splits || cln::abs(exponent.constant()) > kLargestFolded) {
    return Expansion::atom(Term(Op::Power, {is_constant(written) ? written : to_term(base), to_term(exponent)}));
  }
  Expansion result = Rational(1);
  for (const auto& [product, coefficient] : exponent.parts()) {
    const Term part = to_term(product);
    if (product.empty()) {
      result = result * raise(base, coefficient);
    } else if (part.is(Op::Log) && part[1] == written) {
      result = result * raise(expand(part[0]), coefficient);
    } else {
      result = result * Expansion::of({{Term(Op::Power, {written, part}), coefficient}});
    }
  }
  return result;
}

// Operands that differ by a number are settled.
Expansion extreme(const Term& term) {
  std::vector<Expansion> kept;
  for (const Term& arg : term.args()) {
    const Expansion next = expand(arg);
    const auto rival =
        std::ranges::find_if(kept, [&](const Expansion& old) { return (next - old).number().has_value(); });
    if (rival == kept.end()) {
      kept.push_back(next);
    } else if (cln::plusp((next - *rival).constant()) == term.is(Op::Max)) {
      *rival = next;
    }
  }
  if (kept.size() == 1) return kept[0];
  std::vector<Term> args;
  for (const Expansion& operand : kept) args.push_back(to_term(operand));
  return Expansion::atom(Term(term.op(), args));
}

Expansion folded(const Term& term) {
  Expansion whole = opaque(term);
  const Term atom = to_term(whole);
  if (!std::ranges::all_of(atom.args(), [](const Term& arg) { return arg.is(Op::Number); })) return whole;
  const Rational first = atom[0].number();
  const Rational last = atom.args().back().number();
  const bool small = is_integer(first) && is_integer(last) && !cln::minusp(first) && first <= kLargestFolded;
  if (term.is(Op::Abs)) return cln::abs(first);
  if (term.is(Op::Remainder) && !cln::zerop(last)) return first - last * floor_of(first / last);
  if (term.is(Op::Factorial) && small) return Rational(factorial_of(floor_of(first)));
  if (term.is(Op::Binomial) && small) return Rational(binomial_of(floor_of(first), floor_of(last)));
  return term.is(Op::Exp) && cln::zerop(first) ? Rational(1) : whole;
}

// The quotient, if the division leaves nothing.
std::optional<Expansion> exact_quotient(Expansion dividend, const Expansion& divisor) {
  const auto [lead, scale] = in_order(divisor).front();
  Expansion quotient;
  for (int round = 0; round < 40 && !dividend.is_zero(); ++round) {
    auto [product, coefficient] = in_order(dividend).front();
    for (const auto& [atom, exponent] : lead) {
      if (!product.contains(atom) || product[atom] < exponent) return std::nullopt;
      product[atom] = product[atom] - exponent;
    }
    const Expansion part = Expansion::of(product, coefficient / scale);
    quotient += part;
    dividend = dividend - part * divisor;
  }
  return dividend.is_zero() ? std::optional(quotient) : std::nullopt;
}

// Cancels one denominator against its numerator, or takes `n*(n - 1)!` to `n!`.
std::optional<Expansion> cancelled(const Expansion& sum, const Term& atom, const Rational& exponent) {
  Expansion cofactor;
  Expansion rest;
  for (const auto& [product, coefficient] : sum.parts()) {
    Product others = product;
    const auto found = others.find(atom);
    const bool has = found != others.end() && found->second == exponent;
    if (has) others.erase(found);
    (has ? cofactor : rest).add(others, coefficient);
  }
  const bool factorial = atom.is(Op::Factorial);
  const Expansion divisor = factorial ? expand(atom[0]) + Rational(1) : expand(atom);
  const auto quotient = divisor.number() ? std::nullopt : exact_quotient(cofactor, divisor);
  if (!quotient) return std::nullopt;
  return rest + *quotient * (factorial ? Expansion::atom(Term(Op::Factorial, {to_term(divisor)}))
                                       : Expansion::of({{atom, exponent + 1}}));
}

std::optional<Expansion> cancelled(const Expansion& sum) {
  std::set<Product, ProductLess> tried;
  for (const auto& [product, coefficient] : sum.parts()) {
    for (const auto& [atom, exponent] : product) {
      const bool denominator = atom.is(Op::Add) && cln::minusp(exponent) && is_integer(exponent);
      if (!denominator && !(atom.is(Op::Factorial) && exponent == 1)) continue;
      if (!tried.insert({{atom, exponent}}).second) continue;
      if (auto shorter = cancelled(sum, atom, exponent)) return shorter;
    }
  }
  return std::nullopt;
}

Expansion multiplied_out(const Term& term) {
  spend(3);
  Expansion result = Rational(term.is(Op::Multiply) ? 1 : 0);
  switch (term.op()) {
    case Op::Number:
      return term.number();
    case Op::Variable:
    case Op::Hole:
    case Op::Root:
      result.add({{term, 1}}, 1);
      return result;
    case Op::Add:
      for (const Term& arg : term.args()) result += multiplied_out(arg);
      return result;
    case Op::Multiply:
      for (const Term& arg : term.args()) result = result * multiplied_out(arg);
      return result;
    case Op::Negate:
      return multiplied_out(term[0]) * Rational(-1);
    case Op::Divide:
      if (term == missing_end()) return result.add({{term, 1}}, 1), result;
      return multiplied_out(term[0]) * inverse_of(term[1]);
    case Op::Quotient:
      return rounded(Op::Floor, expand(Term(Op::Divide, term.args())));
    case Op::Floor:
    case Op::Ceil:
      return rounded(term.op(), expand(term[0]));
    case Op::Sqrt:
      return raise(expand(term[0]), ratio(1, 2));
    case Op::Power:
      return exponential(term);
    case Op::Ln:
    case Op::Log:
      return logarithm(term);
    case Op::Min:
    case Op::Max:
      return extreme(term);
    case Op::Abs:
    case Op::Remainder:
    case Op::Factorial:
    case Op::Binomial:
    case Op::Exp:
      return folded(term);
    default:
      return opaque(term);
  }
}

}  // namespace

Expansion expand(const Term& term) {
  Expansion sum = multiplied_out(term);
  while (auto shorter = cancelled(sum)) sum = std::move(*shorter);
  return sum;
}

}  // namespace knaster
