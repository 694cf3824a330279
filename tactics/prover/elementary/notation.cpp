// From the kernel's normal form back to the notation of a textbook: `log2(n)`, `n^1.6` and `6^n`, where the kernel has
// only natural logarithms and exponentials.
#include "tactics/algebra/expansion.hpp"
#include "tactics/prover/elementary/assumptions.hpp"
#include "tactics/prover/elementary/powers.hpp"
#include "tactics/prover/induction/terms.hpp"

namespace knaster::elementary {
namespace {

constexpr std::size_t kMostDecimals = 12;

bool is_varying_logarithm(const Atom& atom) { return atom.is(Kind::Ln) && !atom.is_constant(); }

// Whether each term has one logarithm that varies.
bool is_logarithmic(const Poly& poly) {
  return std::ranges::any_of(poly.terms(), [](const auto& term) {
    return std::ranges::any_of(term.first, [](const auto& factor) { return is_varying_logarithm(factor.first); });
  });
}

bool is_constant_logarithm(const Poly& base) { return base.atom() && base.atom()->is(Kind::Ln) && base.is_constant(); }

// 2^n*3^n is 6^n.
Powers with_bases_merged(const Powers& powers) {
  Powers merged;
  std::map<Poly, Poly> by_exponent;
  for (const auto& [base, exponent] : powers) {
    const auto& [monomial, multiple] = *exponent.terms().begin();
    const bool merges = base.is_constant() && base != Poly(1).exp() && !exponent.is_constant() &&
                        exponent.terms().size() == 1 && is_integer(multiple);
    if (!merges) {
      merged[base] += exponent;
      continue;
    }
    Poly& product = by_exponent.try_emplace(Poly::of(monomial), 1).first->second;
    product = product * base.power(cln::numerator(multiple));
  }
  for (const auto& [exponent, base] : by_exponent) merged[base] += exponent;
  return merged;
}

// Turns `ln(3)/ln(2)` into `log2(3)`.
void pair_logarithms(Powers& powers, Product& product, const Assumptions& assumptions) {
  for (auto& [top, above] : powers) {
    for (auto& [bottom, below] : powers) {
      if (!is_constant_logarithm(top) || !is_constant_logarithm(bottom) || !is_whole_number(above) ||
          !is_whole_number(below))
        continue;
      const Rational pairs = cln::min(*above.rational(), -*below.rational());
      if (pairs <= 0) continue;
      product[Term(Op::Log, {assumptions.term_of(top.atom()->arg()), assumptions.term_of(bottom.atom()->arg())})] =
          pairs;
      above += Rational(-pairs);
      below += pairs;
    }
  }
  std::erase_if(powers, [](const auto& entry) { return entry.second.is_zero(); });
}

// 2^1.6 rather than 2*2^0.6. A square root is left as it is.
void absorb_coefficient(Powers& powers, Rational& coefficient) {
  for (auto& [base, exponent] : powers) {
    const auto prime = base.rational();
    if (!prime || !is_integer(*prime) || !exponent.rational() || *exponent.rational() == ratio(1, 2)) continue;
    for (; is_integer(cln::numerator(coefficient) / *prime); exponent += 1) coefficient = coefficient / *prime;
    for (; is_integer(cln::denominator(coefficient) / *prime); exponent += -1) coefficient = coefficient * *prime;
  }
}

// As a decimal, if it has tenths or hundredths and ends.
Term spelt(const Rational& size) {
  return is_integer(cln::denominator(size) / Rational(5)) ? as_decimal(size, kMostDecimals) : Term(size);
}

}  // namespace

// Each logarithm that varies becomes an opaque one in the base, times the unit.
Poly Assumptions::in_base(const Poly& poly) const {
  if (!log_base_) return poly;
  const auto converted = [&](const Poly& argument) {
    const bool nested = is_logarithmic(argument) && log_unit_.terms().size() == 1;
    const Poly inner = nested ? argument * log_unit_.inverse() : argument;
    return log_unit_ * Atom::opaque(kLogarithm, {inner}, false) + (nested ? log_unit_.ln() : Poly());
  };
  Poly sum;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    Poly product = coefficient;
    for (const auto& [atom, exponent] : monomial) {
      const Powers powers = powers_of({{atom, exponent}});
      const auto& [base, raised_to] = *powers.begin();
      if (base.atom() && is_varying_logarithm(*base.atom())) {
        product = product * raised(converted(base.atom()->arg()), raised_to);
      } else if (atom.is(Kind::Inverse) && is_logarithmic(base)) {
        product = product * raised(in_base(base), raised_to);
      } else {
        product = product * Poly::of({{atom, exponent}});
      }
    }
    sum += product;
  }
  return sum;
}

Term Assumptions::base_term(const Poly& base) const {
  const std::optional<Atom> atom = base.atom();
  if (base == Poly(1).exp()) return {Op::Exp, {1}};
  if (!atom || atom->is(Kind::Exp) || atom->is(Kind::Inverse)) return term_of(base);
  if (atom->is(Kind::Root)) return induction::term_of(base).value();
  if (atom->is(Kind::Variable)) return variable(atom->name());
  if (const auto range = ranges_.find(atom->name()); range != ranges_.end()) return range->second;
  std::vector<Term> args;
  for (const Poly& argument : atom->args()) args.push_back(term_of(argument));
  if (atom->is(Kind::Floor) || is_named(*atom, kCeiling))
    return {atom->is(Kind::Floor) ? Op::Floor : Op::Ceil,
            {inequality::is_polynomial(atom->arg()) ? to_fraction(expand(args[0])) : args[0]}};
  if (is_named(*atom, kRemainder)) return {Op::Remainder, args};
  if (is_named(*atom, kPower)) return {Op::Power, args};
  if (is_named(*atom, kLogarithm)) return {Op::Log, {args[0], log_base_.value()}};
  if (atom->is(Kind::Opaque)) return call(atom->name(), args);
  // The cosine is even, and the kernel may have either sign.
  if (atom->is(Kind::Cos) && std::ranges::all_of(atom->arg().terms(), [](const auto& term) { return term.second < 0; }))
    return {Op::Cos, {term_of(-atom->arg())}};
  if (atom->is(Kind::Pi)) return {Op::Pi, {}};
  return {atom->is(Kind::Ln) ? Op::Ln : atom->is(Kind::Cos) ? Op::Cos : Op::Factorial, args};
}

Term Assumptions::term_of(const Poly& poly) const {
  if (const auto number = poly.rational()) return decimal(*number);
  Expansion sum;
  for (const Group& group : groups_of(in_base(poly))) {
    for (const auto& [monomial, coefficient] : group.cofactor.terms()) {
      Powers powers = powers_of(monomial);
      for (const auto& [base, exponent] : group.powers) powers[base] += exponent;
      Product product;
      pair_logarithms(powers, product, *this);
      Rational scale = coefficient;
      absorb_coefficient(powers, scale);
      for (const auto& [base, exponent] : with_bases_merged(powers)) {
        const auto number = exponent.rational();
        if (base == Poly(1).exp()) {
          product[Term(Op::Exp, {term_of(exponent)})] = 1;
        } else if (!number) {
          const bool falls = std::ranges::all_of(exponent.terms(), [](const auto& term) { return term.second < 0; });
          product[Term(Op::Power, {base_term(base), term_of(falls ? -exponent : exponent)})] = falls ? -1 : 1;
        } else if (decimal_exponents_ && !is_integer(*number)) {
          product[Term(Op::Power, {base_term(base), as_decimal(cln::abs(*number), kMostDecimals)})] = sign_of(*number);
        } else {
          const Rational content = is_integer(*number) ? base.content() : 1;
          Rational& own = product[base_term(base.scaled(1 / content))];
          own = own + *number;
          scale = scale * knaster::power_of(content, is_integer(*number) ? cln::numerator(*number) : 0);
        }
      }
      if (const Term size = spelt(cln::abs(scale)); !size.name().empty()) {
        product[size] = 1;
        scale = sign_of(scale);
      }
      sum.add(product, scale);
    }
  }
  return rewrite(to_term(sum), [](const Term& node) {
    return node.is(Op::Number) && node.number() > 0 && node.name().empty() ? spelt(node.number()) : node;
  });
}

}  // namespace knaster::elementary
