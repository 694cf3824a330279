// What the kernel reads off the terms of a polynomial: its sign, that it is not 0, and that it is an integer.
#include <fmt/format.h>

#include <algorithm>

#include "repl/coq/branch.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

Known raised(const Known& base, const Integer& exponent) {
  if (exponent == 1) return base;
  const char* const lemma = base.fact().is_strict() ? "strict_power" : "weak_power";
  return {application(lemma, {to_string(exponent), base.proof}), base.quantity.power(exponent), base.sign};
}

}  // namespace

// The factor, or minus the factor, in which case `sign` changes.
std::optional<Known> Branch::signed_factor(const Atom& atom, const Rational& exponent, int& sign) {
  constexpr Fact::Sign kStrict = Fact::Sign::Positive;
  if (atom.is(Atom::Kind::Exp)) {
    return Known{application("exp_pos", {text(atom.arg().scaled(exponent))}), of(Poly::of({{atom, exponent}})),
                 kStrict};
  }
  const Integer power = cln::abs(cln::numerator(exponent));
  const bool inverted = atom.is(Atom::Kind::Inverse) || exponent < 0;
  const Poly inner = atom.is(Atom::Kind::Inverse) ? atom.arg() : Poly(atom);
  const Quantity base = of(Poly::of({{atom, sign_of(exponent)}}));
  if (atom.is(Atom::Kind::Factorial) && !support_by_limit(positive(inner))) {
    learn({application("factorial_positive", {text(atom.arg())}), of(inner), kStrict});
  }
  for (const int side : {1, -1}) {
    if (!support_by_limit(non_negative(inner.scaled(side)))) continue;
    if (cln::oddp(power)) sign *= side;
    const Quantity upright = side > 0 ? base : -base;
    if (!inverted)
      return raised(show(upright, support_by_limit(positive(upright.poly)) ? kStrict : Fact::Sign::NonNegative), power);
    const Evidence below = show(side > 0 ? of(inner) : -of(inner), Fact::Sign::NonNegative).proof;
    const Evidence proof = application(side > 0 ? "inverse_positive" : "inverse_negative", {nonzero(inner), below});
    return raised({proof, upright, kStrict}, power);
  }
  if (cln::oddp(power)) return std::nullopt;
  const Known square = inverted
                           ? Known{application("strict_square", {application("inverse_nonzero", {nonzero(inner)})}),
                                   base * base, kStrict}
                           : Known{application("weak_square", {base.text}), base * base};
  return raised(square, cln::ash(power, -1));
}

std::optional<Parts> Branch::support_by_signs(const Fact& fact) {
  Parts parts;
  bool strict = false;
  for (const auto& [monomial, coefficient] : fact.poly.grouped()) {
    const auto constant = coefficient.sign();
    if (!constant || *constant == 0) return std::nullopt;
    int sign = *constant;
    std::optional<Known> product;
    if (!coefficient.rational()) product = show(positive(coefficient.scaled(sign)));
    for (const auto& [atom, exponent] : monomial) {
      const auto factor = signed_factor(atom, exponent, sign);
      if (!factor) return std::nullopt;
      product = product ? product_of(*product, *factor) : *factor;
    }
    if (sign < 0) return std::nullopt;
    strict = strict || !product || product->fact().is_strict();
    if (product) parts.push_back({*product, cln::abs(coefficient.rational().value_or(1))});
  }
  return strict || !fact.is_strict() ? std::optional(parts) : std::nullopt;
}

Evidence Branch::nonzero(const Poly& poly) {
  if (const Evidence* known = nonzero_.find(poly)) return *known;
  const std::string statement = text(poly) + " <> 0";
  if (const Evidence* earlier = stated_.find(statement)) return *earlier;
  for (const int side : {1, -1}) {
    const Fact fact = positive(poly.scaled(side));
    if (const auto parts = support(fact)) return conclude(statement, of(fact.poly), fact.sign, *parts);
  }
  return gap(fmt::format("that `{}` is not 0", describe(poly)));
}

void Branch::learn_nonzero(const Quantity& quantity, const Evidence& proof) {
  const Evidence plain = linear(text(quantity.poly) + " <> 0", {proof, equal(quantity, of(quantity.poly))});
  if (quantity.poly.is_zero()) contradict(application(plain, {"eq_refl"}));
  if (!nonzero_.contains(quantity.poly)) nonzero_.set(quantity.poly, plain);
}

Evidence Branch::integer_factor(const Atom& atom, const Rational& exponent) {
  const Poly factor = Poly::of({{atom, exponent}});
  const auto fails = [&] { return gap(fmt::format("that `{}` is an integer", describe(factor))); };
  if (exponent < 0 || !is_integer(exponent)) return fails();
  if (atom.is(Atom::Kind::Exp)) {
    const Poly power = atom.arg().scaled(exponent);
    for (const auto& [logarithm, degree] : power.terms().begin()->first) {
      if (!logarithm.is(Atom::Kind::Ln) || degree != 1 || !logarithm.arg().is_integer()) continue;
      const Poly count = power * Poly::of({{logarithm, -1}});
      if (!count.is_integer()) continue;
      return application("integer_exp",
                         {integer(logarithm.arg()), integer(count), show(positive(logarithm.arg())).proof,
                          show(non_negative(count)).proof, equal(of(power), of(count) * of(logarithm))});
    }
    return fails();
  }
  const Evidence* known = integers_.find(atom);
  const Evidence base = atom.is(Atom::Kind::Floor)       ? application("integer_floor", {text(atom.arg())})
                        : atom.is(Atom::Kind::Factorial) ? application("integer_factorial", {text(atom.arg())})
                        : known != nullptr               ? *known
                                                         : fails();
  return exponent == 1 ? base : application("integer_pow", {to_string(exponent), base});
}

Evidence Branch::integer(const Poly& poly) {
  if (closed()) return gap("");
  if (const Evidence* known = integers_.find(poly)) return *known;
  const auto literal = [](const Rational& number) { return application("integer_Z", {to_string(number)}); };
  if (const auto number = poly.rational(); number && is_integer(*number)) return literal(*number);
  Evidence sum;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    if (!is_integer(coefficient)) return gap(fmt::format("that `{}` is an integer", describe(poly)));
    Evidence product = coefficient != 1 || monomial.empty() ? literal(coefficient) : "";
    for (const auto& [atom, exponent] : monomial) {
      const Evidence factor = integer_factor(atom, exponent);
      product = product.empty() ? factor : application("integer_mul", {product, factor});
    }
    sum = sum.empty() ? product : application("integer_add", {sum, product});
  }
  return exact(application("integer", {text(poly)}), sum);
}

Evidence Branch::integer(const Quantity& quantity) {
  const Quantity plain = of(quantity.poly);
  if (plain.text == quantity.text) return integer(quantity.poly);
  return exact(application("integer", {quantity.text}),
               application("integer_equal", {equal(quantity, plain), integer(quantity.poly)}));
}

void Branch::learn_integer(const Quantity& quantity, const Evidence& proof) {
  if (quantity.poly.rational() || integers_.contains(quantity.poly)) return;
  const Quantity plain = of(quantity.poly);
  integers_.set(quantity.poly, plain.text == quantity.text
                                   ? proof
                                   : exact(application("integer", {plain.text}),
                                           application("integer_equal", {equal(plain, quantity), proof})));
}

}  // namespace knaster::coq
