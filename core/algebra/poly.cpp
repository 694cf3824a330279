// The ring of polynomials, and what can be read off one.
#include "core/algebra/poly.hpp"

#include <algorithm>

#include "core/base/costs.hpp"
#include "core/base/error.hpp"

namespace knaster {

namespace {

using Kind = Atom::Kind;

constexpr std::size_t kMostPairs = 250'000;

Monomial merged(const Monomial& a, const Monomial& b) {
  Monomial result;
  result.reserve(a.size() + b.size());
  auto x = a.begin();
  auto y = b.begin();
  while (x != a.end() || y != b.end()) {
    const int order = x == a.end() ? 1 : y == b.end() ? -1 : compare(x->first, y->first);
    if (order != 0) {
      result.push_back(order < 0 ? *x++ : *y++);
      continue;
    }
    if (const Rational sum = x->second + y->second; !cln::zerop(sum)) result.emplace_back(x->first, sum);
    ++x;
    ++y;
  }
  return result;
}

// Of `exp(ln(p))`: p.
const Poly* radicand(const Atom& atom) {
  if (!atom.is(Kind::Exp)) return nullptr;
  const Monomial& inner = atom.arg().terms().begin()->first;
  return inner.size() == 1 && inner[0].second == 1 && inner[0].first.is(Kind::Ln) ? &inner[0].first.arg() : nullptr;
}

template <typename Test>
bool every_factor(const Poly& poly, Test test) {
  return std::all_of(poly.terms().begin(), poly.terms().end(),
                     [&](const auto& term) { return std::all_of(term.first.begin(), term.first.end(), test); });
}

}  // namespace

Poly::Poly(const Rational& value) { add({}, value); }

Poly::Poly(const Atom& atom) { add_reduced({{atom, 1}}, 1); }

Poly Poly::of(const Monomial& factors, const Rational& coefficient) {
  Monomial product;
  for (const auto& factor : factors) {
    if (!factor.first.is(Kind::Exp) && !knaster::is_integer(factor.second)) throw OutsideDomain("a fractional power");
    if (!cln::zerop(factor.second)) product = merged(product, {factor});
  }
  Poly result;
  result.add_reduced(std::move(product), coefficient);
  return result;
}

void Poly::add(const Monomial& monomial, const Rational& coefficient) {
  spend(2);
  if (cln::zerop(coefficient)) return;
  const auto [place, is_new] = terms_.try_emplace(monomial, coefficient);
  if (is_new) return;
  spend_on_fraction_sum(place->second, coefficient);
  place->second = place->second + coefficient;
  if (cln::zerop(place->second)) terms_.erase(place);
}

void Poly::add_reduced(Monomial monomial, const Rational& coefficient) {
  for (const auto& [atom, exponent] : monomial) {
    const auto replace = [&](const Monomial& removed, const Poly& by) {
      *this += of(merged(monomial, removed), coefficient) * by;
    };
    // A root keeps an exponent between 0 and 1.
    if (const Poly* base = radicand(atom); base != nullptr && !cln::zerop(floor_of(exponent))) {
      return replace({{atom, -floor_of(exponent)}}, base->power(floor_of(exponent)));
    }
    if (const auto reduced = atom.is(Kind::Root) ? reduced_power(atom, exponent) : std::nullopt)
      return replace({{atom, -exponent}}, *reduced);
    if (!atom.is(Kind::Inverse)) continue;
    if (exponent < 0) return replace({{atom, -exponent}}, atom.arg().power(-cln::numerator(exponent)));
    // x/(x + r) is 1 - r/(x + r). High powers are left alone, so that the recursion stays shallow.
    const std::optional<Atom>& pivot = atom.node_->pivot;
    if (const Rational degree = pivot ? exponent_of(monomial, *pivot) : 0; degree >= 1 && degree <= 64) {
      Poly rest = atom.arg();
      rest.terms_.erase(std::prev(rest.terms_.end()));
      const Monomial lowered = merged(monomial, {{*pivot, -1}});
      *this += of(merged(lowered, {{atom, -1}}), coefficient) - of(lowered, coefficient) * rest;
      return;
    }
  }
  add(monomial, coefficient);
}

Poly& Poly::operator+=(const Poly& other) {
  if (this == &other) return *this = scaled(2);
  for (const auto& [monomial, coefficient] : other.terms_) add(monomial, coefficient);
  return *this;
}

Poly operator*(const Poly& a, const Poly& b) {
  if (a.terms_.size() * b.terms_.size() > kMostPairs) {
    throw LimitError("multiplying out would take more than 250,000 pairs of terms, which is the limit");
  }
  Poly product;
  for (const auto& [x, c] : a.terms_) {
    for (const auto& [y, d] : b.terms_) {
      const std::size_t bits = bit_size(c) + bit_size(d);
      require_size(static_cast<double>(bits));
      spend(2 + static_cast<std::int64_t>(bits / 32));
      spend_on_fraction_product(c, d);
      product.add_reduced(merged(x, y), c * d);
    }
  }
  return product;
}

Poly Poly::scaled(const Rational& factor) const {
  if (cln::zerop(factor)) return {};
  spend(static_cast<std::int64_t>(2 * terms_.size()));
  Poly result = *this;
  for (auto& term : result.terms_) {
    spend_on_fraction_product(term.second, factor);
    term.second = term.second * factor;
  }
  return result;
}

Poly Poly::power(const Integer& exponent) const {
  if (exponent < 0) return inverse().power(-exponent);
  if (const auto number = rational()) return power_of(*number, exponent);
  if (exponent <= 1) return cln::zerop(exponent) ? 1 : *this;
  require_size(to_double(exponent));
  const Poly half = power(cln::ash(exponent, -1));
  return cln::oddp(exponent) ? half * half * *this : half * half;
}

Rational Poly::coefficient(const Monomial& monomial) const {
  const auto found = terms_.find(monomial);
  return found == terms_.end() ? 0 : found->second;
}

std::optional<Rational> Poly::rational() const {
  if (!is_zero() && !terms_.rbegin()->first.empty()) return std::nullopt;
  return constant_term();
}

std::optional<Atom> Poly::atom() const {
  if (terms_.size() != 1) return std::nullopt;
  const auto& [monomial, coefficient] = *terms_.begin();
  if (coefficient != 1 || monomial.size() != 1 || monomial[0].second != 1) return std::nullopt;
  return monomial[0].first;
}

bool Poly::is_constant() const {
  return every_factor(*this, [](const auto& factor) { return factor.first.is_constant(); });
}

bool Poly::is_integer() const {
  return std::all_of(terms_.begin(), terms_.end(), [](const auto& term) { return knaster::is_integer(term.second); }) &&
         every_factor(*this, [](const auto& factor) { return factor.first.is_integer() && factor.second > 0; });
}

bool Poly::mentions(const Atom& atom) const {
  return !every_factor(*this, [&](const auto& factor) { return !factor.first.mentions(atom); });
}

bool Poly::vanishes() const {
  if (every_factor(*this, [](const auto& factor) { return !factor.first.node_->has_root; })) return is_zero();
  return sign() == 0;
}

void Poly::collect(std::set<Atom>& atoms) const {
  for (const auto& term : terms_) {
    for (const auto& factor : term.first) {
      if (!atoms.insert(factor.first).second) continue;
      for (const Poly& argument : factor.first.args()) argument.collect(atoms);
    }
  }
}

Rational Poly::content() const {
  Integer top = 0;
  Integer bottom = 1;
  for (const auto& term : terms_) {
    spend_on_gcd(top, cln::numerator(term.second));
    spend_on_gcd(bottom, cln::denominator(term.second));
    top = cln::gcd(top, cln::numerator(term.second));
    bottom = cln::lcm(bottom, cln::denominator(term.second));
  }
  return is_zero() ? 1 : Rational(top) / bottom;
}

ByMonomial<Poly> Poly::grouped() const {
  ByMonomial<Poly> groups;
  for (const auto& [monomial, coefficient] : terms_) {
    Monomial constant;
    Monomial varying;
    for (const auto& factor : monomial) (factor.first.is_constant() ? constant : varying).push_back(factor);
    groups[varying].add(constant, coefficient);
  }
  return groups;
}

std::pair<Monomial, Poly> Poly::split_common(const std::function<bool(const Atom&)>& test) const {
  std::map<Atom, Rational> least;
  for (const auto& term : terms_) least.insert(term.first.begin(), term.first.end());
  Monomial common;
  Monomial reciprocal;
  for (auto& [atom, exponent] : least) {
    for (const auto& term : terms_) exponent = cln::min(exponent, exponent_of(term.first, atom));
    if (cln::zerop(exponent) || !test(atom)) continue;
    common.emplace_back(atom, exponent);
    reciprocal.emplace_back(atom, -exponent);
  }
  Poly rest;
  for (const auto& [monomial, coefficient] : terms_) rest.add_reduced(merged(monomial, reciprocal), coefficient);
  return {common, rest};
}

std::pair<Poly, Integer> Poly::cleared(const Atom& inverse) const {
  if (!inverse.is(Kind::Inverse)) throw OutsideDomain("not a reciprocal");
  Rational most = 0;
  for (const auto& term : terms_) most = cln::max(most, exponent_of(term.first, inverse));
  Poly result;
  for (const auto& [monomial, coefficient] : terms_) {
    result.add_reduced(cln::zerop(most) ? monomial : merged(monomial, {{inverse, -most}}), coefficient);
  }
  return {result, cln::numerator(most)};
}

}  // namespace knaster
