#include "tactics/algebra/rational/polynomials.hpp"

#include <ginac/add.h>
#include <ginac/factor.h>
#include <ginac/mul.h>
#include <ginac/normal.h>
#include <ginac/numeric.h>
#include <ginac/power.h>
#include <ginac/symbol.h>

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/base/error.hpp"
#include "tactics/algebra/numeric/polynomial.hpp"

namespace knaster::rational {

namespace {

// GiNaC counts no effort and cannot be interrupted, so it gets only what it ends quickly, and is paid for beforehand.
struct SizeLimit {
  std::size_t terms;
  int degree;
  std::size_t atoms;
  std::size_t bits;
  std::int64_t effort;  // For each term, degree and atom.
};
constexpr SizeLimit kGcdLimit = {.terms = 1500, .degree = 200, .atoms = 8, .bits = 4000, .effort = 6};
constexpr SizeLimit kFactorLimit = {.terms = 120, .degree = 24, .atoms = 6, .bits = 400, .effort = 200};

constexpr std::size_t kMostCoefficients = 200;  // Of a polynomial in one variable that is factored.

[[noreturn]] void decline() { throw LimitError("a polynomial is too large to factor"); }

int small_exponent(const Rational& exponent) {
  constexpr int kLargestExponent = 10'000;
  if (exponent > kLargestExponent) decline();
  return cln::cl_I_to_int(cln::numerator(exponent));
}

std::set<Atom> outer_atoms(const Poly& poly) {
  std::set<Atom> atoms;
  for (const auto& term : poly.terms()) {
    for (const auto& factor : term.first) atoms.insert(factor.first);
  }
  return atoms;
}

// The parts of a sum or a product, or else the expression alone.
template <typename Kind>
GiNaC::exvector parts_of(const GiNaC::ex& expression) {
  if (!GiNaC::is_a<Kind>(expression)) return {expression};
  return {expression.begin(), expression.end()};
}

std::pair<GiNaC::ex, int> base_and_exponent(const GiNaC::ex& factor) {
  if (!GiNaC::is_a<GiNaC::power>(factor)) return {factor, 1};
  return {factor.op(0), GiNaC::ex_to<GiNaC::numeric>(factor.op(1)).to_int()};
}

class Translation {
 public:
  explicit Translation(const SizeLimit& limit) : limit_(limit) {}

  GiNaC::ex to_ginac(const Poly& poly) {
    const int degree = total_degree(poly);
    if (poly.terms().size() > limit_.terms || degree > limit_.degree) decline();
    GiNaC::exvector terms;
    for (const auto& [monomial, coefficient] : poly.terms()) {
      GiNaC::exvector factors = {GiNaC::numeric(coefficient)};
      for (const auto& [atom, exponent] : monomial)
        factors.push_back(GiNaC::pow(symbols_[atom], small_exponent(exponent)));
      if (symbols_.size() > limit_.atoms || bit_size(coefficient) > limit_.bits) decline();
      terms.emplace_back(GiNaC::mul(factors));
    }
    spend(limit_.effort * std::ssize(terms) * (degree + 1) * std::ssize(symbols_));
    return GiNaC::add(terms);
  }

  [[nodiscard]] Poly from_ginac(const GiNaC::ex& expression) const {
    Poly sum;
    for (const GiNaC::ex& term : parts_of<GiNaC::add>(expression.expand())) {
      Rational coefficient = 1;
      Monomial monomial;
      for (const GiNaC::ex& factor : parts_of<GiNaC::mul>(term)) {
        if (GiNaC::is_a<GiNaC::numeric>(factor)) {
          coefficient = cln::the<Rational>(GiNaC::ex_to<GiNaC::numeric>(factor).to_cl_N());
          continue;
        }
        const auto [base, exponent] = base_and_exponent(factor);
        for (const auto& [atom, symbol] : symbols_) {
          if (base.is_equal(symbol)) monomial.emplace_back(atom, exponent);
        }
      }
      sum += Poly::of(monomial, coefficient);
    }
    return sum;
  }

 private:
  SizeLimit limit_;
  std::map<Atom, GiNaC::symbol> symbols_;
};

// In one variable FLINT is far quicker, and a quadratic needs only its discriminant.
Factored factorise_in(const Poly& poly, const Atom& x) {
  Vector coefficients;
  for (const Poly& each : coefficients_of(primitive_part(poly), x)) coefficients.push_back(each.constant_term());
  if (coefficients.size() > kMostCoefficients ||
      std::ranges::any_of(coefficients, [](const Rational& each) { return bit_size(each) > kGcdLimit.bits; })) {
    decline();
  }
  Factored result{unit_of(poly)};
  if (coefficients.size() == 3) {
    const Rational discriminant = coefficients[1] * coefficients[1] - 4 * coefficients[0] * coefficients[2];
    Rational root;
    if (cln::minusp(discriminant) || !cln::sqrtp(discriminant, &root))
      return {result.unit, {{primitive_part(poly), 1}}};
    for (const int sign : {1, -1})
      ++result.powers[primitive_part(Poly(x).scaled(2 * coefficients[2]) + Poly(coefficients[1] + sign * root))];
    return result;
  }
  for (const auto& [factor, times] : factors_of(coefficients)) {
    Poly written;
    for (std::size_t i = 0; i < factor.size(); ++i) written += Poly::of({{x, static_cast<int>(i)}}, factor[i]);
    result.powers[written] = times;
  }
  return result;
}

// GiNaC gives up by throwing.
template <typename Work>
GiNaC::ex ask_ginac(Work work) {
  try {
    return work();
  } catch (const std::runtime_error&) {
    decline();
  }
}

}  // namespace

bool is_in_ring(const Poly& poly) {
  return std::ranges::all_of(poly.terms(), [](const auto& term) {
    return std::ranges::all_of(term.first, [](const auto& factor) {
      return !factor.first.is(Atom::Kind::Inverse) && factor.second > 0 && is_integer(factor.second);
    });
  });
}

int total_degree(const Poly& poly) {
  int degree = 0;
  for (const auto& term : poly.terms()) {
    int own = 0;
    for (const auto& factor : term.first) own += small_exponent(factor.second);
    degree = std::max(degree, own);
  }
  return degree;
}

std::vector<Poly> coefficients_of(const Poly& poly, const Atom& x) {
  std::vector<Poly> coefficients;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    const std::size_t place = small_exponent(exponent_of(monomial, x));
    Monomial rest = monomial;
    std::erase_if(rest, [&](const auto& factor) { return factor.first == x; });
    coefficients.resize(std::max(coefficients.size(), place + 1));
    coefficients[place] += Poly::of(rest, coefficient);
  }
  return coefficients;
}

Rational unit_of(const Poly& poly) {
  return poly.is_zero() || poly.terms().rbegin()->second > 0 ? poly.content() : -poly.content();
}

Poly primitive_part(const Poly& poly) { return poly.scaled(1 / unit_of(poly)); }

std::optional<Poly> exact_quotient(Poly dividend, const Poly& divisor) {
  if (const auto number = divisor.rational()) return dividend.scaled(1 / *number);
  const auto& [leading, scale] = *divisor.terms().rbegin();
  Poly quotient;
  while (!dividend.is_zero()) {
    auto [monomial, coefficient] = std::pair<Monomial, Rational>(*dividend.terms().rbegin());
    for (const auto& [atom, exponent] : leading) {
      if (exponent_of(monomial, atom) < exponent) return std::nullopt;
      monomial.emplace_back(atom, -exponent);
    }
    const Poly term = Poly::of(monomial, coefficient / scale);
    quotient += term;
    dividend += -term * divisor;
  }
  return quotient;
}

Poly gcd_of(const Poly& a, const Poly& b) {
  if (a.is_zero() || b.is_zero()) return primitive_part(a + b);
  const std::set<Atom> atoms = outer_atoms(a);
  if (std::ranges::none_of(outer_atoms(b), [&](const Atom& atom) { return atoms.contains(atom); })) return 1;
  const bool in_order = total_degree(a) <= total_degree(b);
  const Poly lower = primitive_part(in_order ? a : b);
  const Poly higher = primitive_part(in_order ? b : a);
  if (exact_quotient(higher, lower)) return lower;
  if (total_degree(lower) == 1) return 1;
  Translation translation(kGcdLimit);
  const GiNaC::ex x = translation.to_ginac(lower);
  const GiNaC::ex y = translation.to_ginac(higher);
  return primitive_part(translation.from_ginac(ask_ginac([&] { return GiNaC::gcd(x, y); })));
}

void Factored::multiply(const Poly& poly, int exponent) {
  if (exponent == 0) return;
  unit = unit * power_of(poly.rational().value_or(unit_of(poly)), exponent);
  if (poly.rational()) return;
  const auto place = powers.try_emplace(primitive_part(poly), 0).first;
  if ((place->second += exponent) == 0) powers.erase(place);
}

void Factored::multiply(const Factored& other, int exponent) {
  multiply(Poly(other.unit), exponent);
  for (const auto& [poly, own] : other.powers) multiply(poly, own * exponent);
}

Poly Factored::numerator() const {
  Poly product = unit;
  for (const auto& [poly, exponent] : powers) {
    for (int i = 0; i < exponent; ++i) product = product * poly;
  }
  return product;
}

Poly Factored::denominator() const {
  Poly product = 1;
  for (const auto& [poly, exponent] : powers) {
    for (int i = 0; i > exponent; --i) product = product * poly;
  }
  return product;
}

Factored factorise(const Poly& poly) {
  Factored result;
  if (total_degree(poly) <= 1) {
    result.multiply(poly);
    return result;
  }
  if (const std::set<Atom> atoms = outer_atoms(poly); atoms.size() == 1) return factorise_in(poly, *atoms.begin());
  Translation translation(kFactorLimit);
  const GiNaC::ex whole = translation.to_ginac(primitive_part(poly));
  // Primitive factors have a primitive product, by Gauss's lemma. GiNaC's own signs and numbers vary from run to run.
  result.unit = unit_of(poly);
  for (const GiNaC::ex& factor : parts_of<GiNaC::mul>(ask_ginac([&] { return GiNaC::factor(whole); }))) {
    const auto [base, exponent] = base_and_exponent(factor);
    if (!GiNaC::is_a<GiNaC::numeric>(base)) result.powers[primitive_part(translation.from_ginac(base))] += exponent;
  }
  return result;
}

}  // namespace knaster::rational
