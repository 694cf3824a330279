// An expression in x is expanded as a sum of terms `c * scale`, with exact constants c, and a remainder
// `ball * scale` that holds on the whole range of x. Leading terms therefore cancel exactly. In the limit, that range
// starts as far out as the finitely many estimates need.
#include "core/kernel/expansion.hpp"

#include <array>

#include "core/base/effort.hpp"

namespace knaster {

namespace {

using Kind = Atom::Kind;

constexpr long kPrecision = 128;
constexpr int kVanishingBits = 4096;  // In the limit, a scale that tends to 0 is below 2 to minus this.

// The expansion cannot go on.
struct Stuck {};

// The exponents in (x^x)^a * exp(x)^b * x^c * ln(x)^d * ln(ln(x))^e * K^f. Every scale is positive for x >= 3. Only a
// limit has K, a large constant, which is chosen before x and so is slower than the rest.
using Scale = std::array<Poly, 6>;
constexpr std::size_t kDoubleLogarithm = 4;

// The logarithms of the first four bases, as scales.
const std::array<Scale, 4>& logarithms() {
  static const std::array<Scale, 4> scales = {{{0, 0, 1, 1, 0}, {0, 0, 1, 0, 0}, {0, 0, 0, 1, 0}, {0, 0, 0, 0, 1}}};
  return scales;
}

Scale times(Scale a, const Scale& b, int power = 1) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += b[i].scaled(power);
  return a;
}

int decided(std::optional<int> sign) { return sign ? *sign : throw Stuck{}; }

struct Faster {
  bool operator()(const Scale& a, const Scale& b) const {
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (a[i] == b[i]) continue;
      const int sign = decided((a[i] - b[i]).sign());
      return sign == 0 ? throw Stuck{} : sign > 0;
    }
    return false;
  }
};

Ball ball(const Rational& number) { return {number, kPrecision}; }

struct Series {
  std::map<Scale, Poly, Faster> terms;  // Each is faster than the remainder, or as fast.
  std::optional<std::pair<Scale, Ball>> remainder = {};

  [[nodiscard]] bool empty() const { return terms.empty() && !remainder; }
  [[nodiscard]] const Scale& lead() const { return terms.empty() ? remainder.value().first : terms.begin()->first; }
};

Series single(const Poly& constant, const Scale& scale = {}) {
  return constant.is_zero() ? Series{} : Series{{{scale, constant}}};
}

class Expander {
 public:
  Expander(Atom variable, const Integer& from, const std::optional<Integer>& to, int order)
      : variable_(std::move(variable)), order_(order), start_(logs_at(from)) {
    if (to) end_ = logs_at(*to);
    // x times the derivative of each base's logarithm. Each, divided by an earlier one, falls as x grows.
    slopes_ = {start_[0] + start_[1], start_[1], ball(1), ball(1) / start_[2], ball(1) / (start_[2] * start_[3])};
  }

  Expander(Atom variable, Atom constant, int order)
      : variable_(std::move(variable)), order_(order), constant_(std::move(constant)) {}

  std::optional<int> sign(const Poly& poly) try {
    const Series series = expand(poly);
    return series.empty() ? 0 : relative(series, series.lead()).sign();
  } catch (const Stuck&) {
    return std::nullopt;
  }

 private:
  Series expand(const Poly& poly) {
    Series sum;
    for (const auto& [monomial, coefficient] : poly.grouped()) {
      Series term = single(coefficient);
      Series exponent;
      for (const auto& [atom, power] : monomial) {
        if (atom.is_positive()) {
          add(exponent, multiply(single(power), log_of(atom)));
          continue;
        }
        const bool inverted = atom.is(Kind::Inverse) != (power < 0);
        const Series base = inverted ? reciprocal(base_of(atom)) : base_of(atom);
        for (Rational i = 0; i < cln::abs(power); i = i + 1) term = multiply(term, base);
      }
      add(sum, exponent.empty() ? term : multiply(term, exp(exponent)));
    }
    return sum;
  }

  // Every value of series / scale on the range.
  [[nodiscard]] Ball relative(const Series& series, const Scale& scale) const {
    Ball sum = series.remainder ? series.remainder->second * range(times(series.remainder->first, scale, -1)) : ball(0);
    for (const auto& [own, constant] : series.terms)
      sum = sum + constant.ball(kPrecision) * range(times(own, scale, -1));
    return sum;
  }

  static std::vector<Ball> logs_at(const Integer& point) {
    const Ball x = ball(point);
    return {x * x.ln(), x, x.ln(), x.ln().ln(), x.ln().ln().ln()};
  }

  // Every value of the scale. If its logarithm falls at the start it falls throughout, and the ends are its extremes.
  [[nodiscard]] Ball range(const Scale& scale) const {
    if (constant_) {
      if (scale == Scale{}) return ball(1);
      return Faster()({}, scale) ? ball(0).hull(ball(2).power(-kVanishingBits)) : throw Stuck{};
    }
    std::optional<Ball> slope;
    Ball first = ball(0);
    Ball last = ball(0);
    Ball anywhere = ball(0);
    for (std::size_t i = 0; i < scale.size(); ++i) {
      if (scale[i].is_zero()) continue;
      const Ball exponent = scale[i].ball(kPrecision);
      slope = slope ? *slope + exponent.max(ball(0)) * slopes_[i] : exponent * slopes_[i];
      first = first + exponent * start_[i];
      if (end_.empty()) continue;
      last = last + exponent * end_[i];
      anywhere = anywhere + exponent * start_[i].hull(end_[i]);
    }
    if (!slope) return ball(1);
    if (slope->sign() == -1) return first.exp().hull(end_.empty() ? ball(0) : last.exp());
    return end_.empty() ? throw Stuck{} : anywhere.exp();
  }

  void add(Series& sum, const Series& other) const {
    for (const auto& [scale, constant] : other.terms) {
      if ((sum.terms[scale] += constant).vanishes()) sum.terms.erase(scale);
    }
    if (other.remainder) absorb(sum, other.remainder->first, other.remainder->second);
    if (sum.remainder) absorb(sum, sum.remainder->first, ball(0));
  }

  // Adds `error * scale` to the remainder, and with it the terms that are slower.
  void absorb(Series& series, Scale scale, const Ball& error) const {
    Series slow{{}, std::pair(scale, error)};
    if (series.remainder && Faster()(series.remainder->first, scale)) scale = series.remainder->first;
    const auto first_slow = series.terms.upper_bound(scale);
    slow.terms.insert(first_slow, series.terms.end());
    series.terms.erase(first_slow, series.terms.end());
    series.remainder = std::pair(scale, relative(slow, scale) + relative({{}, series.remainder}, scale));
  }

  [[nodiscard]] Series multiply(const Series& a, const Series& b) const {
    Series product;
    if (a.empty() || b.empty()) return product;
    for (const auto& [x, c] : a.terms) {
      for (const auto& [y, d] : b.terms) product.terms[times(x, y)] += c * d;
    }
    std::erase_if(product.terms, [](const auto& term) { return term.second.is_zero(); });
    // (A + r)(B + s) = A*B + r*(B + s) + A*s
    if (a.remainder) absorb(product, times(a.remainder->first, b.lead()), a.remainder->second * relative(b, b.lead()));
    if (b.remainder && !a.terms.empty()) {
      absorb(product, times(b.remainder->first, a.lead()), b.remainder->second * relative({a.terms}, a.lead()));
    }
    spend(20);
    return product;
  }

  // The sum of `coefficient(k) * u^k` for k below the order, and `last * u^order`.
  template <typename Coefficient>
  Series taylor(const Series& u, Coefficient coefficient, const Ball& last) const {
    Series sum = single(coefficient(0));
    if (u.empty()) return sum;
    absorb(sum, times({}, u.lead(), order_), last * relative(u, u.lead()).power(order_));
    Series power = u;
    for (int k = 1; k < order_; ++k) {
      if (k > 1) power = multiply(power, u);
      add(sum, multiply(single(coefficient(k)), power));
    }
    return sum;
  }

  // ln(c * scale * (1 + u)) = ln(c) + ln(scale) + ln(1 + u), the last with Lagrange's remainder.
  [[nodiscard]] Series ln(const Series& series) const {
    if (series.terms.empty() || series.terms.begin()->second.sign() != 1) throw Stuck{};
    const auto& [scale, constant] = *series.terms.begin();
    Series rest = series;
    rest.terms.erase(rest.terms.begin());
    const Series u = multiply(rest, single(constant.inverse(), times({}, scale, -1)));
    const Ball between = ball(1) + relative(u, {}).hull(ball(0));
    if (between.sign() != 1 || !scale[kDoubleLogarithm].is_zero() || !scale.back().is_zero()) throw Stuck{};
    const auto coefficient = [](int k) { return k == 0 ? Rational(0) : ratio(k % 2 == 0 ? -1 : 1, k); };
    Series sum = taylor(u, coefficient, ball(coefficient(order_)) * (ball(1) / between).power(order_));
    add(sum, single(constant.ln()));
    for (std::size_t i = 0; i < logarithms().size(); ++i) add(sum, single(scale[i], logarithms()[i]));
    return sum;
  }

  // The terms that are logarithms of scales, and the constant, are taken out. What is left must be bounded.
  [[nodiscard]] Series exp(Series u) const {
    const auto take = [&](const Scale& scale) {
      const auto term = u.terms.extract(scale);
      return term ? term.mapped() : Poly();
    };
    Scale scale;
    for (std::size_t i = 0; i < logarithms().size(); ++i) scale[i] = take(logarithms()[i]);
    const Series lead = single(take({}).exp(), scale);
    if (!u.empty() && Faster()(u.lead(), {})) throw Stuck{};
    // Taylor's estimate is poor for what does not tend to 0.
    if (constant_ && !u.empty() && u.lead() == Scale{}) {
      return multiply(lead, {single(1).terms, std::pair(Scale{}, relative(u, {}).exp() - ball(1))});
    }
    const auto coefficient = [](int k) { return 1 / Rational(factorial_of(k)); };
    return multiply(lead, taylor(u, coefficient, ball(coefficient(order_)) * relative(u, {}).hull(ball(0)).exp()));
  }

  [[nodiscard]] Series reciprocal(const Series& series) const {
    if (series.terms.empty()) throw Stuck{};
    const Series sign = single(decided(series.terms.begin()->second.sign()));
    return multiply(sign, exp(multiply(single(-1), ln(multiply(sign, series)))));
  }

  // The atom; for `1/d`, d.
  Series base_of(const Atom& atom) {
    if (atom == variable_) return single(1, {0, 0, 1, 0, 0});
    if (atom == constant_) return single(1, {0, 0, 0, 0, 0, 1});
    if (atom.kind() <= Kind::Opaque) throw Stuck{};
    if (atom.is(Kind::Cos)) return {{}, std::pair(Scale{}, ball(-1).hull(ball(1)))};
    if (atom.is(Kind::Ln)) return log_of_poly(atom.arg());
    Series series = expand(atom.arg());
    if (atom.is(Kind::Floor)) absorb(series, {}, ball(-1).hull(ball(0)));
    return series;
  }

  Series log_of_poly(const Poly& poly) {
    if (const auto atom = poly.atom(); atom && atom->is(Kind::Factorial)) return log_of(*atom);
    if (const auto found = logs_.find(poly); found != logs_.end()) return found->second;
    return logs_[poly] = ln(expand(poly));
  }

  // Of an Exp or a Factorial. Stirling: ln(p!) = (p + 1/2)*ln(p) - p + ln(2*pi)/2 + t/(12*p), with 0 < t < 1 for p > 0.
  Series log_of(const Atom& atom) {
    Series p = expand(atom.arg());
    if (atom.is(Kind::Exp)) return p;
    Series sum = multiply(expand(atom.arg() + ratio(1, 2)), ln(p));
    add(sum, multiply(single(-1), p));
    if (constant_) {
      const Series small = reciprocal(p);
      add(sum, single(Poly::pi().scaled(2).ln().scaled(ratio(1, 2))));
      absorb(sum, small.lead(), ball(0).hull(ball(ratio(1, 12))) * relative(small, small.lead()));
      return sum;
    }
    const Ball tail = ball(0).hull(ball(ratio(1, 12))) * relative(reciprocal(p), {});
    absorb(sum, {}, (ball(2) * Ball::pi(kPrecision)).ln() / ball(2) + tail);
    return sum;
  }

  Atom variable_;
  int order_;
  std::optional<Atom> constant_;  // K, if it is a limit.
  std::vector<Ball> start_;       // The logarithms of the five bases at the start of the range,
  std::vector<Ball> end_;         // and at its end, if it has one.
  std::vector<Ball> slopes_;
  std::map<Poly, Series> logs_;
};

}  // namespace

std::optional<int> sign_beyond(const Poly& poly, const Atom& variable, const Integer& from,
                               const std::optional<Integer>& to, int order) {
  if (from < 3 || (to && *to < from) || order < 1 || order > 16 || !variable.is(Kind::Variable)) return std::nullopt;
  return Expander(variable, from, to, order).sign(poly);
}

std::optional<int> sign_in_the_limit(const Poly& poly, const Atom& variable, const Atom& constant) {
  if (!variable.is(Kind::Variable) || !constant.is(Kind::Variable) || variable == constant) return std::nullopt;
  for (const int order : {2, 5}) {
    if (const auto sign = Expander(variable, constant, order).sign(poly)) return sign;
  }
  return std::nullopt;
}

}  // namespace knaster
