#include "core/algebra/roots.hpp"

#include <algorithm>

#include "core/base/effort.hpp"

namespace knaster {
namespace {

using Kind = Atom::Kind;

constexpr long kIsolationPrecision = 128;
constexpr long kSpareRootBits = 32;
constexpr int kCellBits = 40;
constexpr int kMostBisections = 40;
constexpr int kMostRootDegree = 256;

struct Stretch {
  Rational low;
  Rational high;

  [[nodiscard]] Rational middle() const { return (low + high) / 2; }
};

Ball over(const Poly& function, const Stretch& stretch, long precision = kIsolationPrecision) {
  spend(10);
  const Ball whole = Ball(stretch.low, precision).hull(Ball(stretch.high, precision));
  return function.ball(precision, [&](const Atom&) { return whole; });
}

int sign_at(const Poly& function, const Rational& point) {
  if (const auto sign = over(function, {point, point}).sign()) return *sign;
  if (const auto sign = function.substitute(Root::unknown(), point).sign()) return *sign;
  throw OutsideDomain("its sign could not be told at " + to_string(point));
}

Poly derivative_of(const Poly& function) {
  Poly sum;
  for (const auto& [monomial, coefficient] : function.terms()) {
    for (const auto& [atom, exponent] : monomial) {
      if (atom.is_constant()) continue;
      // The derivative of a power of the atom is `exponent * power * rate`.
      const Poly over_atom = Poly::of({{atom, -1}});
      Poly rate;
      if (atom.is(Kind::Variable)) {
        rate = 1;
      } else if (atom.is(Kind::Exp)) {
        rate = derivative_of(atom.arg()) * atom;
      } else if (atom.is(Kind::Ln)) {
        rate = derivative_of(atom.arg()) * atom.arg().inverse();
      } else if (atom.is(Kind::Inverse)) {
        rate = -derivative_of(atom.arg()) * atom * atom;
      } else if (atom.is(Kind::Cos)) {
        rate = -derivative_of(atom.arg()) * atom.arg().sin();
      } else {
        throw OutsideDomain("it is not smooth");
      }
      sum += Poly::of(monomial, coefficient * exponent) * over_atom * rate;
    }
  }
  return sum;
}

// Adds a stretch for each zero above the low end and up to the high one. The function is strictly monotone on it.
void isolate(const Poly& function, const Poly& slope, const Stretch& stretch, int depth, std::vector<Stretch>& zeros) {
  if (zeros.size() > 1 || over(function, stretch).sign().value_or(0) != 0) return;
  if (over(slope, stretch).sign().value_or(0) != 0) {
    const int last = sign_at(function, stretch.high);
    if (last == 0) zeros.push_back({stretch.high, stretch.high});
    if (last * sign_at(function, stretch.low) < 0) zeros.push_back(stretch);
    return;
  }
  if (depth == kMostBisections) throw OutsideDomain("a zero could not be isolated; it may be a multiple one");
  isolate(function, slope, {stretch.low, stretch.middle()}, depth + 1, zeros);
  isolate(function, slope, {stretch.middle(), stretch.high}, depth + 1, zeros);
}

// Each round keeps the zero inside, by the mean value theorem or by the sign in the middle.
Stretch narrowed(const Poly& function, Stretch stretch, long bits) {
  const Poly slope = derivative_of(function);
  const Rational grid = cln::ash(1, bits + kSpareRootBits);
  const long precision = 2 * (bits + kSpareRootBits);
  while ((stretch.high - stretch.low) * cln::ash(1, bits) > 1) {
    const Rational middle = stretch.middle();
    const Rational width = stretch.high - stretch.low;
    const Ball step = over(function, {middle, middle}, precision) / over(slope, stretch, precision);
    if (const auto ends = (Ball(middle, precision) - step).ends()) {
      stretch.low = cln::max(stretch.low, floor_of(ends->first * grid) / grid);
      stretch.high = cln::min(stretch.high, ceil_of(ends->second * grid) / grid);
    }
    if (2 * (stretch.high - stretch.low) <= width) continue;
    const Rational cut = stretch.middle();
    const int sign = sign_at(function, cut);
    if (sign == 0) return {cut, cut};
    (sign == sign_at(function, stretch.high) ? stretch.high : stretch.low) = cut;
  }
  return stretch;
}

std::vector<Rational> coefficients_in_unknown(const Poly& function) {
  std::vector<Rational> coefficients;
  for (const auto& [monomial, coefficient] : function.terms()) {
    const Rational degree = exponent_of(monomial, Root::unknown());
    if (monomial.size() > (cln::zerop(degree) ? 0U : 1U) || degree < 0 || degree > kMostRootDegree) return {};
    const auto place = static_cast<std::size_t>(to_small(degree).value());
    coefficients.resize(std::max(coefficients.size(), place + 1));
    coefficients[place] = coefficient;
  }
  // The zero is not 0, so powers of the unknown may be divided out.
  coefficients.erase(coefficients.begin(), std::ranges::find_if(coefficients, [](auto& each) { return each != 0; }));
  return coefficients;
}

bool keeps_sign_on(const Poly& function, int sign, const Stretch& stretch, int depth) {
  if (const auto whole = over(function, stretch).sign()) return whole == sign;
  return depth < kMostBisections && keeps_sign_on(function, sign, {stretch.low, stretch.middle()}, depth + 1) &&
         keeps_sign_on(function, sign, {stretch.middle(), stretch.high}, depth + 1);
}

// In an order that multiplication keeps, even where exponents are negative.
std::pair<Monomial, Rational> leading_term(const Poly& poly) {
  return *std::ranges::max_element(poly.terms(), [](const auto& a, const auto& b) {
    std::map<Atom, Rational> quotient(b.first.begin(), b.first.end());
    for (const auto& [atom, exponent] : a.first) quotient[atom] = quotient[atom] - exponent;
    std::erase_if(quotient, [](const auto& factor) { return cln::zerop(factor.second); });
    return !quotient.empty() && quotient.rbegin()->second > 0;
  });
}

}  // namespace

Ball Root::ball(long precision) const {
  if (const auto known = balls.find(precision); known != balls.end()) return known->second;
  const Stretch tight = narrowed(equation, {cell_low, cell_high}, precision);
  return balls.emplace(precision, Ball(tight.low, precision).hull(Ball(tight.high, precision))).first->second;
}

bool keeps_sign(const Poly& function, int sign, const Rational& low, const Rational& high) {
  return keeps_sign_on(function, sign, {low, high}, 0);
}

Poly only_zero(const Poly& function, const Rational& low, const Rational& high) {
  if (function.is_constant()) throw OutsideDomain("it is constant");
  const Poly equation = function.scaled(sign_of(function.terms().rbegin()->second) / function.content());
  const Poly slope = derivative_of(equation);
  std::vector<Stretch> zeros;
  if (sign_at(equation, low) == 0) zeros.push_back({low, low});
  isolate(equation, slope, {low, high}, 0, zeros);
  if (zeros.size() != 1) throw OutsideDomain(zeros.empty() ? "it has no zero there" : "it has several zeros there");

  const Stretch tight = narrowed(equation, zeros[0], kIsolationPrecision);
  const Rational grid = cln::ash(1, kCellBits);
  const Stretch cell{floor_of(tight.high * grid) / grid, (floor_of(tight.high * grid) + 1) / grid};
  if (tight.low == tight.high) return tight.low;
  if (tight.low <= cell.low && sign_at(equation, cell.low) == 0) return cell.low;
  if (tight.low <= cell.low || over(slope, cell).sign().value_or(0) == 0)
    throw OutsideDomain("its zero could not be isolated");
  return Poly::root({equation, low, high, cell.low, cell.high, coefficients_in_unknown(equation)});
}

Poly Poly::root(Root root) {
  const Poly cell = root.cell_low;
  return Atom(Kind::Root, "", {cell}, false, std::make_shared<const Root>(std::move(root)));
}

// By the equation, each power is a combination of those from 0 to just below its degree.
std::optional<Poly> Poly::reduced_power(const Atom& root, const Rational& exponent) {
  const std::vector<Rational>& c = root.root().coefficients;
  const auto degree = static_cast<int>(c.size()) - 1;
  if (c.empty() || (exponent >= 0 && exponent < degree)) return std::nullopt;
  std::vector<Rational> rest(c.size());
  rest[0] = 1;
  for (Rational done = 0; done < cln::abs(exponent); done = done + 1) {
    spend(degree + static_cast<std::int64_t>(bit_size(rest[0]) / 8));
    if (exponent > 0) std::rotate(rest.begin(), rest.end() - 1, rest.end());
    const Rational multiple = exponent > 0 ? rest.back() / c.back() : rest[0] / c[0];
    for (std::size_t i = 0; i < c.size(); ++i) rest[i] = rest[i] - multiple * c[i];
    if (exponent < 0) std::rotate(rest.begin(), rest.begin() + 1, rest.end());
  }
  Poly result = rest[0];
  for (int i = 1; i < degree; ++i) result.add({{root, i}}, rest[static_cast<std::size_t>(i)]);
  return result;
}

// Whatever multiples of an equation are taken away, the number stays the same.
bool Poly::is_multiple_of_an_equation() const {
  std::set<Atom> atoms;
  collect(atoms);
  return std::ranges::any_of(atoms, [&](const Atom& atom) {
    if (!atom.is(Kind::Root) || !atom.root().coefficients.empty()) return false;
    const Poly zero = atom.root().equation.substitute(Root::unknown(), atom);
    if (zero.is_zero()) return false;
    const auto [monomial, coefficient] = leading_term(zero);
    const Poly lead = of(monomial, coefficient);
    if (lead.ball(kIsolationPrecision).sign().value_or(0) == 0) return false;
    const Poly unit = zero * lead.inverse();
    Poly rest = *this;
    for (std::size_t round = 0; round < 2 * terms_.size() && !rest.is_zero(); ++round) {
      const auto [next, size] = leading_term(rest);
      rest += of(next, -size) * unit;
    }
    return rest.is_zero();
  });
}

}  // namespace knaster
