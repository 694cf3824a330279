#include "tactics/prover/inequality/samples.hpp"

#include <cmath>
#include <numbers>
#include <random>

#include "core/base/effort.hpp"

namespace knaster::inequality {

namespace {

constexpr Real kRounding = 1e-14L;

Real real_of(const Rational& number) {
  const auto top = to_small(cln::numerator(number));
  const auto bottom = to_small(cln::denominator(number));
  return top && bottom ? static_cast<Real>(*top) / static_cast<Real>(*bottom) : to_double(number);
}

Real factor_at(const Atom& atom, const Rational& exponent, const Sample& sample) {
  Real value = NAN;
  if (atom.kind() <= Kind::Opaque) {
    if (const auto found = sample.find(atom); found != sample.end()) value = found->second;
  } else {
    const Real argument = approximate(atom.arg(), sample);
    if (atom.is(Kind::Exp)) return std::exp(argument * real_of(exponent));
    if (atom.is(Kind::Floor)) value = std::floor(argument + kRounding * (1 + std::abs(argument)));
    if (atom.is(Kind::Inverse)) value = 1 / argument;
    if (atom.is(Kind::Pi)) value = std::numbers::pi_v<Real>;
    if (atom.is(Kind::Root)) value = Poly(atom).ball(std::numeric_limits<Real>::digits).to_double();
    if (atom.is(Kind::Cos)) value = std::cos(argument);
    if (atom.is(Kind::Ln)) value = std::log(argument);
    if (atom.is(Kind::Factorial)) value = std::tgamma(argument + 1);
  }
  return exponent == 1 ? value : exponent == -1 ? 1 / value : std::pow(value, real_of(exponent));
}

// The sum, and the sum of the sizes of its terms.
std::pair<Real, Real> sum_at(const Poly& poly, const Sample& sample) {
  Real sum = 0;
  Real size = 0;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    spend(1);
    Real term = real_of(coefficient);
    for (const auto& [atom, exponent] : monomial) term *= factor_at(atom, exponent, sample);
    sum += term;
    size += std::abs(term);
  }
  return {sum, size};
}

// A fact that is `slope * variable + offset >= 0`.
struct Line {
  Poly offset;
  Poly slope;
  std::size_t group;  // 0 for the linear facts. Each other fact has a number of its own.
};
using Lines = std::map<Atom, std::vector<Line>>;

// The limits that the lines outside one group put on a variable, given those that have values.
std::pair<Real, Real> room_for(const Atom& variable, const Lines& lines, std::size_t skipped, const Sample& sample) {
  std::pair<Real, Real> room(-INFINITY, INFINITY);
  for (const Line& line : lines.at(variable)) {
    if (line.group != 0 && (skipped == 0 || line.group == skipped)) continue;
    const Real slope = approximate(line.slope, sample);
    const Real root = -approximate(line.offset, sample) / slope;
    if (!std::isfinite(root) || (line.group != 0 && std::abs(root) > 1e12L)) continue;
    if (slope > 0) room.first = std::max(room.first, variable.is_integer() ? std::ceil(root - 1e-9L) : root);
    if (slope < 0) room.second = std::min(room.second, variable.is_integer() ? std::floor(root + 1e-9L) : root);
  }
  return room;
}

std::optional<Sample> draw(std::vector<Atom> variables, const Lines& lines, std::size_t skipped, unsigned reach,
                           std::minstd_rand& random) {
  for (std::size_t i = variables.size(); i > 1; --i) std::swap(variables[i - 1], variables[random() % i]);
  Sample sample;
  for (const Atom& variable : variables) {
    const auto [low, high] = room_for(variable, lines, skipped, sample);
    if (low > high) return std::nullopt;
    Real offset = static_cast<Real>(random() % (random() % 4 == 0 ? std::min(reach, 2U) : reach));
    if (!variable.is_integer()) offset /= 8;
    if (offset > high - low) offset = std::fmod(offset, high - low + (variable.is_integer() ? 1 : 1e-9L));
    const bool from_top = std::isfinite(low) == std::isfinite(high) ? random() % 3 == 0 : std::isfinite(high);
    const Real start = from_top ? high : low;
    sample[variable] = (std::isfinite(start) ? start : 0) + (from_top ? -offset : offset);
  }
  return sample;
}

bool holds_by_sign(const Fact& fact, int sign) { return fact.is_equality() ? sign == 0 : sign >= fact.is_strict(); }

}  // namespace

Real approximate(const Poly& poly, const Sample& sample) { return sum_at(poly, sample).first; }

std::optional<int> approximate_sign(const Poly& poly, const Sample& sample) {
  const auto [sum, size] = sum_at(poly, sample);
  if (!std::isfinite(size)) return std::nullopt;
  return std::abs(sum) <= kRounding * size ? 0 : sum > 0 ? 1 : -1;
}

bool seems_true(const Fact& fact, const Sample& sample) {
  const auto sign = approximate_sign(fact.poly, sample);
  return sign && holds_by_sign(fact, *sign);
}

bool seems_false(const Fact& fact, const Sample& sample) {
  const auto sign = approximate_sign(fact.poly, sample);
  return sign && !holds_by_sign(fact, *sign);
}

bool never_seems_false(const Fact& fact, const Samples& samples) {
  return std::ranges::none_of(samples, [&](const Sample& sample) { return seems_false(fact, sample); });
}

Samples draw_samples(const Branch& branch) {
  const Facts facts = as_inequalities(branch.facts());
  const std::vector<Atom> variables = of_kind(atoms_in(facts), Kind::Variable);
  Lines lines;
  std::size_t groups = 0;
  for (const Fact& fact : facts) {
    const std::size_t group = is_polynomial(fact.poly) && degree_of(fact.poly) <= 1 ? 0 : ++groups;
    for (const Atom& variable : variables) {
      const auto line = coefficients_in(fact.poly, variable);
      std::vector<Line>& own = lines[variable];
      if (line && line->size() == 2) own.push_back({(*line)[0], (*line)[1], group});
    }
  }
  // The facts cannot all hold, so each draw passes over one that is not linear, or over all of those.
  std::size_t draws = 0;
  std::minstd_rand random(variables.size());
  std::set<Sample> seen;
  Samples samples;
  for (const unsigned reach : {1U, 2U, 3U, 5U, 9U, 17U, 40U, 130U, 600U, 20'000U}) {
    for (std::size_t i = 0; i < 2 + 2 * std::min<std::size_t>(variables.size(), 4); ++i) {
      auto sample = draw(variables, lines, draws++ % (groups + 1), reach, random);
      if (sample && seen.insert(*sample).second) samples.push_back(std::move(*sample));
    }
  }
  return samples;
}

Samples meeting(const Samples& samples, const Facts& facts, const Poly& except) {
  Samples kept;
  for (const Sample& sample : samples) {
    const auto holds = [&](const Fact& fact) { return fact.poly == except || seems_true(fact, sample); };
    if (std::ranges::all_of(facts, holds)) kept.push_back(sample);
  }
  return kept;
}

Assignment exactly(const Sample& sample) {
  Assignment point;
  for (const auto& [variable, value] : sample) point[variable] = from_double(static_cast<double>(value));
  return point;
}

bool all_hold_at(const Facts& facts, const Assignment& point) {
  constexpr long kPrecision = 256;
  return std::ranges::all_of(facts, [&](const Fact& fact) {
    const auto leaf = [&](const Atom& atom) { return Ball(point.contains(atom) ? point.at(atom) : 0, kPrecision); };
    std::optional<int> sign = fact.poly.ball(kPrecision, leaf).sign();
    if (!sign) {
      std::optional<Poly> constant = fact.poly;
      for (const auto& [variable, value] : point) {
        if (constant) constant = substituted(*constant, variable, value);
      }
      if (constant) sign = constant->sign();
    }
    return sign && holds_by_sign(fact, *sign);
  });
}

}  // namespace knaster::inequality
