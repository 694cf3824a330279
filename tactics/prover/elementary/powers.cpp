#include "tactics/prover/elementary/powers.hpp"

#include <algorithm>

namespace knaster::elementary {
namespace {

using Kind = Atom::Kind;

constexpr int kMostAbsorbed = 6;

// Of `exp(exponent*ln(base))`. A logarithm that varies is preferred as the base.
std::pair<Poly, Poly> as_power(const Atom& exponential) {
  Monomial inner = exponential.arg().terms().begin()->first;
  const auto logarithm = std::find_if(inner.rbegin(), inner.rend(), [](const auto& factor) {
    return factor.first.is(Kind::Ln) && factor.second == 1 && !factor.first.is_constant();
  });
  const auto chosen =
      logarithm != inner.rend() ? logarithm : std::find_if(inner.rbegin(), inner.rend(), [](const auto& factor) {
        return factor.first.is(Kind::Ln) && factor.second == 1;
      });
  if (chosen == inner.rend()) return {Poly(1).exp(), exponential.arg()};
  const Poly base = chosen->first.arg();
  inner.erase(std::next(chosen).base());
  return {base, Poly::of(inner)};
}

bool has_denominator(const Poly& poly, const Poly& base) {
  const Poly inverse = base.inverse();
  const Monomial& factors = inverse.terms().rbegin()->first;
  return std::ranges::any_of(poly.terms(), [&](const auto& term) {
    return std::ranges::any_of(factors, [&](const auto& factor) {
      return factor.first.is(Kind::Inverse) && exponent_of(term.first, factor.first) > 0;
    });
  });
}

bool is_root_of_sum(const Poly& base, const Poly& exponent) {
  return base.terms().size() > 1 && !base.is_constant() && !is_whole_number(exponent);
}

void absorb(Poly& cofactor, const Poly& base, Poly& exponent) {
  for (int i = 0; i < kMostAbsorbed && has_denominator(cofactor, base); ++i) {
    const Poly product = cofactor * base;
    if (product.terms().size() > cofactor.terms().size() + 1 && has_denominator(product, base)) return;
    cofactor = product;
    exponent += -1;
  }
  for (int i = 0; i < kMostAbsorbed && !cofactor.is_constant(); ++i) {
    const Poly quotient = cofactor * base.inverse();
    if (has_denominator(quotient, base) || quotient.terms().size() > cofactor.terms().size()) return;
    cofactor = quotient;
    exponent += 1;
  }
}

}  // namespace

bool is_whole_number(const Poly& exponent) { return exponent.rational() && is_integer(*exponent.rational()); }

Powers powers_of(const Monomial& monomial) {
  Powers powers;
  for (const auto& [atom, exponent] : monomial) {
    const auto [base, unit] = atom.is(Kind::Exp)       ? as_power(atom)
                              : atom.is(Kind::Inverse) ? std::pair(atom.arg(), Poly(-1))
                                                       : std::pair(Poly(atom), Poly(1));
    powers[base] += unit.scaled(exponent);
  }
  std::erase_if(powers, [](const auto& entry) { return entry.second.is_zero(); });
  return powers;
}

Poly raised(const Poly& base, const Poly& exponent) {
  return is_whole_number(exponent) ? base.power(cln::numerator(*exponent.rational())) : (exponent * base.ln()).exp();
}

Poly value_of(const Powers& powers) {
  Poly product = 1;
  for (const auto& [base, exponent] : powers) product = product * raised(base, exponent);
  return product;
}

std::vector<Group> groups_of(const Poly& poly) {
  ByMonomial<Poly> cofactors;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    const bool has_root = std::ranges::any_of(
        powers_of(monomial), [](const auto& power) { return is_root_of_sum(power.first, power.second); });
    Monomial plain;
    Monomial rest;
    for (const auto& factor : monomial) {
      const Atom& atom = factor.first;
      (atom.is_constant() || atom.is(Kind::Variable) || (has_root && atom.is(Kind::Inverse)) ? plain : rest)
          .push_back(factor);
    }
    cofactors[rest] += Poly::of(plain, coefficient);
  }
  std::vector<Group> groups;
  for (const auto& [monomial, cofactor] : cofactors) {
    Group& group = groups.emplace_back(Group{cofactor, powers_of(monomial)});
    for (auto& [base, exponent] : group.powers) {
      if (is_root_of_sum(base, exponent)) absorb(group.cofactor, base, exponent);
    }
  }
  return groups;
}

Fraction fraction_of(const Poly& poly) {
  constexpr int kMostDenominators = 12;
  Fraction fraction{poly, {}};
  for (int round = 0; round < kMostDenominators; ++round) {
    std::optional<Atom> inverse;
    for (const auto& term : fraction.top.terms()) {
      for (const auto& factor : term.first) {
        if (factor.first.is(Kind::Inverse) && !factor.first.is_constant()) inverse = factor.first;
      }
    }
    if (!inverse) break;
    const auto [top, power] = fraction.top.cleared(*inverse);
    const Rational scale = 1 / inverse->arg().content();
    fraction.top = top.scaled(power_of(scale, power));
    fraction.bottom[inverse->arg().scaled(scale)] += Poly(power);
  }
  std::map<Atom, Rational> deepest;
  for (const auto& term : fraction.top.terms()) {
    for (const auto& [atom, exponent] : term.first) {
      if (exponent < 0 && !atom.is_constant()) deepest[atom] = cln::max(deepest[atom], -exponent);
    }
  }
  const Monomial factors(deepest.begin(), deepest.end());
  fraction.top = fraction.top * Poly::of(factors);
  for (const auto& [base, exponent] : powers_of(factors)) fraction.bottom[base] += exponent;
  return fraction;
}

bool vanishes(const Poly& poly) {
  const Poly top = fraction_of(poly).top;
  return std::ranges::all_of(top.grouped(), [](const auto& group) { return group.second.sign() == 0; });
}

std::optional<Poly> derivative_of(const Poly& poly, const Atom& variable) {
  Poly sum;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    for (const auto& [atom, exponent] : monomial) {
      if (!atom.mentions(variable)) continue;
      const bool smooth = atom.is(Kind::Exp) || atom.is(Kind::Ln) || atom.is(Kind::Inverse);
      const auto inner = atom == variable ? Poly(1) : smooth ? derivative_of(atom.arg(), variable) : std::nullopt;
      if (!inner) return std::nullopt;
      // The derivative of the atom's logarithm.
      const Poly rate = atom.is(Kind::Exp)       ? Poly(1)
                        : atom.is(Kind::Inverse) ? -Poly(atom)
                        : atom.is(Kind::Ln)      ? atom.arg().inverse() * Poly(atom).inverse()
                                                 : Poly(atom).inverse();
      sum += Poly::of(monomial, coefficient * exponent) * rate * *inner;
    }
  }
  return sum;
}

}  // namespace knaster::elementary
