#include "tactics/algebra/rational/rational_function.hpp"

#include <algorithm>

#include "core/base/effort.hpp"

namespace knaster::rational {

RationalFunction::RationalFunction(const Poly& numerator, const Poly& denominator) {
  if (denominator.is_zero()) throw OutsideDomain("division by 0");
  if (const auto number = denominator.rational()) {
    numerator_ = numerator.scaled(1 / *number);
    return;
  }
  const Poly common = gcd_of(numerator, denominator).scaled(unit_of(denominator));
  numerator_ = exact_quotient(numerator, common).value();
  denominator_ = exact_quotient(denominator, common).value();
}

RationalFunction RationalFunction::power(const Integer& exponent) const {
  constexpr int kHighestPower = 200;
  if (exponent < 0) {
    if (is_zero()) throw OutsideDomain("division by 0");
    const Rational unit = unit_of(numerator_);
    RationalFunction reciprocal(denominator_.scaled(1 / unit));
    reciprocal.denominator_ = numerator_.scaled(1 / unit);
    return exponent == -1 ? reciprocal : reciprocal.power(-exponent);
  }
  if (!number() && exponent * std::max(total_degree(numerator_), total_degree(denominator_)) > kHighestPower) {
    throw LimitError("a power is too high to multiply out");
  }
  RationalFunction result(numerator_.power(exponent));
  result.denominator_ = denominator_.power(exponent);
  return result;
}

RationalFunction RationalFunction::scaled(const Rational& factor) const {
  RationalFunction result(numerator_.scaled(factor));
  if (!cln::zerop(factor) && !is_polynomial()) result.denominator_ = denominator_;
  return result;
}

RationalFunction RationalFunction::substitute(const Atom& x, const Poly& value) const {
  if (!mentions(x)) return *this;
  return {numerator_.substitute(x, value), denominator_.substitute(x, value)};
}

RationalFunction operator+(const RationalFunction& a, const RationalFunction& b) {
  if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
  if (a.is_polynomial() && b.is_polynomial()) return a.numerator_ + b.numerator_;
  if (a.denominator_ == b.denominator_) return {a.numerator_ + b.numerator_, a.denominator_};
  return {a.numerator_ * b.denominator_ + b.numerator_ * a.denominator_, a.denominator_ * b.denominator_};
}

RationalFunction operator*(const RationalFunction& a, const RationalFunction& b) {
  if (const auto number = a.number()) return b.scaled(*number);
  if (const auto number = b.number()) return a.scaled(*number);
  if (a.is_polynomial() && b.is_polynomial()) return a.numerator_ * b.numerator_;
  // Each is in lowest terms, so only factors across cancel.
  const RationalFunction one(a.numerator_, b.denominator_);
  const RationalFunction other(b.numerator_, a.denominator_);
  RationalFunction product(one.numerator_ * other.numerator_);
  product.denominator_ = one.denominator_ * other.denominator_;
  return product;
}

bool operator<(const RationalFunction& a, const RationalFunction& b) {
  return a.numerator_ == b.numerator_ ? a.denominator_ < b.denominator_ : a.numerator_ < b.numerator_;
}

RationalFunction Symbols::read(const Term& term) {
  spend(10);
  if (term.is(Op::Number)) return Poly(term.number());
  if (term.is(Op::Variable)) return Poly(Atom::variable(term.name()));
  if (term.is(Op::Negate)) return -read(term[0]);
  if (term.is(Op::Add) || term.is(Op::Multiply) || term.is(Op::Divide)) {
    RationalFunction total = read(term[0]);
    for (std::size_t i = 1; i < term.args().size(); ++i) {
      const RationalFunction next = read(term[i]);
      total = term.is(Op::Add) ? total + next : term.is(Op::Multiply) ? total * next : total / next;
    }
    return total;
  }
  if (const auto exponent = term.is(Op::Power) ? Symbols().read(term[1]).number() : std::nullopt;
      exponent && is_integer(*exponent)) {
    return read(term[0]).power(floor_of(*exponent));
  }
  return hide(term);
}

Poly Symbols::hide(const Term& term) {
  for (const auto& [atom, known] : hidden_) {
    if (known == term) return atom;
  }
  // No user's name has a `#`.
  return hidden_.emplace_back(Atom::variable("#" + std::to_string(hidden_.size())), term).first;
}

Term Symbols::meaning(const Atom& atom) const {
  const auto found = std::ranges::find_if(hidden_, [&](const auto& entry) { return entry.first == atom; });
  return found == hidden_.end() ? variable(atom.name()) : found->second;
}

Term Symbols::write(const Poly& polynomial) const {
  std::vector<Term> terms;
  for (auto term = polynomial.terms().rbegin(); term != polynomial.terms().rend(); ++term) {
    Term product = cln::abs(term->second);
    for (const auto& [atom, exponent] : term->first) product = product * knaster::power(meaning(atom), exponent);
    terms.push_back(term->second > 0 ? product : terms.empty() ? -product : Term(Op::Negate, {product}));
  }
  return terms.empty() ? 0 : terms.size() == 1 ? terms[0] : Term(Op::Add, std::move(terms));
}

Term Symbols::write(const RationalFunction& function) const {
  return write(function.numerator()) / write(function.denominator());
}

Term Symbols::write_nested(const Poly& polynomial, const Atom& atom) const {
  const std::vector<Poly> coefficients = coefficients_of(polynomial, atom);
  Term nested = 0;
  for (auto each = coefficients.rbegin(); each != coefficients.rend(); ++each)
    nested = nested * meaning(atom) + write(*each);
  return nested;
}

bool Symbols::hides(const std::string& name) const {
  return std::ranges::any_of(hidden_, [&](const auto& entry) { return free_variables(entry.second).contains(name); });
}

}  // namespace knaster::rational
