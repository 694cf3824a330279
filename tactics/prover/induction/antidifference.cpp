#include "tactics/prover/induction/antidifference.hpp"

#include "tactics/prover/inequality/refute.hpp"
#include "tactics/prover/inequality/samples.hpp"

namespace knaster::induction {

namespace {

using inequality::Kind;

// Takes from the term its parts `k^d * b^k`, and sums them exactly, highest power first.
Poly sum_exponential_polynomial(Poly& term, const Atom& k) {
  Poly sum;
  for (int round = 0; round < 400; ++round) {
    std::optional<Poly> piece;
    Rational highest = -1;
    for (const auto& [monomial, coefficient] : term.terms()) {
      Monomial others = monomial;
      std::erase_if(others, [&](const auto& factor) { return factor.first == k || !factor.first.mentions(k); });
      const Rational degree = exponent_of(monomial, k);
      if (degree <= highest || !std::ranges::all_of(others, [](const auto& each) { return each.first.is(Kind::Exp); }))
        continue;
      const Poly base = Poly::of(others).substitute(k, k + Poly(1)) * Poly::of(others).inverse();
      if (!base.is_constant()) continue;
      highest = degree;
      piece = Poly::of(monomial, coefficient) * (base == 1 ? Poly(k).scaled(1 / (degree + 1)) : (base - 1).inverse());
    }
    if (!piece) break;
    sum += *piece;
    term += *piece - piece->substitute(k, k + Poly(1));
  }
  return sum;
}

// Of a sum of terms `u^s` and `u^s * ln(u)`.
std::optional<Poly> integral_at_origin(const Poly& poly, const Atom& u) {
  const Poly log = Poly(u).ln();
  Poly sum;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    Poly power = 1;
    Rational logs = 0;
    for (const auto& [atom, exponent] : monomial) {
      if (!atom.mentions(u)) continue;
      const Poly rate = atom.is(Kind::Exp) ? atom.arg() * log.inverse() : Poly(1);
      if (atom == log) {
        logs = exponent;
      } else if ((atom == u || atom.is(Kind::Exp)) && rate.is_constant()) {
        power += rate.scaled(exponent);
      } else {
        return std::nullopt;
      }
    }
    const Poly raised = Poly::of(monomial, coefficient) * u;
    if (logs < 0 || logs > 1) return std::nullopt;
    sum += power.is_zero() ? (raised * log).scaled(1 / (logs + 1))
                           : raised * power.inverse() * (1 - (log * power).inverse().scaled(logs));
  }
  return sum;
}

}  // namespace

// Each term is integrated about the zero of its logarithm, root or denominator.
std::optional<Poly> integral(const Poly& poly, const Atom& k) {
  Poly sum;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    const Poly term = Poly::of(monomial, coefficient);
    Poly offset;
    for (const Atom& atom : inequality::atoms_in(term)) {
      if (!atom.is(Kind::Ln) && !atom.is(Kind::Inverse)) continue;
      const auto line = inequality::coefficients_in(atom.arg(), k);
      if (line && line->size() == 2 && (*line)[1].rational() > 0) offset = (*line)[0] * (*line)[1].inverse();
    }
    const auto part = integral_at_origin(term.substitute(k, k - offset), k);
    if (!part) return std::nullopt;
    sum += part->substitute(k, k + offset);
  }
  return sum;
}

std::optional<Antidifference> antidifference(const Poly& term, const Atom& k, int side, const Sequent& facts) {
  Poly rest = term;
  const Poly exact = sum_exponential_polynomial(rest, k);
  if (rest.is_zero()) return Antidifference{exact};
  const auto area = side == 0 ? std::nullopt : integral(rest, k);
  if (!area) return std::nullopt;
  const auto at = [&](const Poly& poly, const Rational& shift) { return poly.substitute(k, k + Poly(shift)); };
  const inequality::Samples samples = inequality::draw_samples(inequality::Branch(facts));
  const auto least = find_range(facts, k).least;
  // The midpoint and trapezoid rules are tight for convex or concave terms; rectangles serve monotone ones.
  for (const Poly& guess : {at(*area, ratio(-1, 2)), *area - rest.scaled(ratio(1, 2)), *area, at(*area, -1)}) {
    const Fact holds = non_negative((at(guess, 1) - guess - rest).scaled(side));
    bool skips_first = false;
    const auto fits = [&](const inequality::Sample& sample) {
      if (inequality::seems_true(holds, sample)) return true;
      return skips_first = least && sample.contains(k) && sample.at(k) == to_double(*least);
    };
    if (std::ranges::all_of(samples, fits)) return Antidifference{exact + guess, skips_first};
  }
  return std::nullopt;
}

}  // namespace knaster::induction
