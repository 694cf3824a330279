// Formal solutions in the manner of Birkhoff and Trjitzinsky, as in Wimp and Zeilberger, "Resurrecting the asymptotics
// of linear recurrences" (1985). The ratio f(n)/f(n-1) is n^k times a series in t = n^(-1/m). The steepest edge of the
// Newton polygon gives k, the characteristic root gives the first term, and each later one is linear in the equation.
#include "tactics/synthesis/growth/ratios.hpp"

#include <algorithm>
#include <cmath>

#include "core/eval/roots.hpp"
#include "tactics/algebra/numeric/fractions.hpp"
#include "tactics/algebra/rational/rational_function.hpp"
#include "tactics/synthesis/growth/named_roots.hpp"

namespace knaster {
namespace {

constexpr int kLongestReach = 24;
constexpr int kFinestPower = 4;
constexpr double kContraction = 0.97;

// The coefficients of 1, t, t^2, ..., in the field of the characteristic root. Series that meet have one length.
using Series = std::vector<Poly>;

Series series_product(const Series& a, const Series& b) {
  Series product(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; i + j < a.size(); ++j) product[i + j] += a[i] * b[j];
  }
  return product;
}

class RootField {
 public:
  explicit RootField(const AlgebraicNumber& number) : number_(number), root_(value_of_root(number.root)) {}

  [[nodiscard]] const Poly& root() const { return root_; }

  [[nodiscard]] Poly inverse(const Poly& element) const {
    std::vector<Vector> columns;
    for (int i = 0; i < number_.degree; ++i) columns.push_back(coordinates(element * root_.power(i)));
    LinearSystem system(columns.size());
    for (std::size_t row = 0; row < columns.size(); ++row) {
      Vector entries;
      for (const Vector& column : columns) entries.push_back(column[row]);
      system.add(entries, row == 0 ? 1 : 0);
    }
    Poly result;
    int degree = 0;
    for (const Rational& coefficient : system.solution()) result += root_.power(degree++).scaled(coefficient);
    return result;
  }

  [[nodiscard]] Term written(const Poly& element) const {
    Term sum = 0;
    int degree = 0;
    for (const Rational& coefficient : coordinates(element)) sum = sum + coefficient * power(number_.value, degree++);
    return to_fraction(expand(sum));
  }

 private:
  [[nodiscard]] Vector coordinates(const Poly& element) const {
    Vector entries = {element.constant_term()};
    for (int i = 1; i < number_.degree; ++i) entries.push_back(element.coefficient({{root_.atom().value(), i}}));
    return entries;
  }

  AlgebraicNumber number_;
  Poly root_;
};

// A weight, as n^degree times a quotient of polynomials in 1/n.
struct FarWeight {
  int degree = 0;
  Vector top = {};  // Empty for 0.
  Vector bottom = {};
};

std::optional<FarWeight> far_weight(const Term& weight, const Term& n) {
  rational::Symbols symbols;
  const rational::RationalFunction function = symbols.read(weight);
  FarWeight far;
  for (const auto& [polynomial, reversed] :
       {std::pair(function.numerator(), &far.top), std::pair(function.denominator(), &far.bottom)}) {
    for (const Poly& each : rational::coefficients_of(polynomial, Atom::variable(n.name()))) {
      if (!each.rational()) return std::nullopt;
      reversed->insert(reversed->begin(), *each.rational());
    }
  }
  far.degree = static_cast<int>(far.top.size()) - static_cast<int>(far.bottom.size());
  return far;
}

class Expander {
 public:
  Expander(const std::vector<FarWeight>& weights, Rational slope)
      : slope_(std::move(slope)), m_(static_cast<std::size_t>(to_small(cln::denominator(slope_)).value())) {
    for (const FarWeight& weight : weights) weights_.push_back(scaled_weight(weight, weights_.size() + 1));
  }

  [[nodiscard]] std::size_t fineness() const { return m_; }

  [[nodiscard]] Vector characteristic_polynomial() const {
    Vector polynomial = {1};
    for (const Series& weight : weights_) polynomial.insert(polynomial.begin(), -weight[0].constant_term());
    return polynomial;
  }

  // Up to t^(m+1), the first term whose sum converges.
  [[nodiscard]] Series ratio_series(const RootField& field) const {
    const Vector polynomial = characteristic_polynomial();
    Poly derivative;
    for (std::size_t i = polynomial.size(); i-- > 1;)
      derivative = derivative * field.root() + polynomial[i] * static_cast<int>(i);
    const Poly gain = field.inverse(derivative);
    Series ratio(m_ + 2);
    ratio[0] = field.root();
    for (std::size_t k = 1; k < ratio.size(); ++k) ratio[k] = -residual(ratio)[k] * gain;
    return ratio;
  }

 private:
  // The weight of the call `back` steps back, over n^(slope*back).
  [[nodiscard]] Series scaled_weight(const FarWeight& weight, std::size_t back) const {
    Series series(m_ + 2);
    if (weight.top.empty()) return series;
    const Rational lag = (slope_ * static_cast<int>(back) - weight.degree) * static_cast<int>(m_);
    const auto second = [](const Vector& polynomial) {
      return polynomial.size() > 1 ? polynomial[1] / polynomial[0] : 0;
    };
    const Rational lead = weight.top[0] / weight.bottom[0];
    const auto first = static_cast<std::size_t>(to_small(lag).value());
    // Within m + 2 places there is room for 1/n^2 only if m is 1.
    const auto third = [](const Vector& polynomial) {
      return polynomial.size() > 2 ? polynomial[2] / polynomial[0] : 0;
    };
    const Rational next = second(weight.top) - second(weight.bottom);
    const Vector terms = {1, next, third(weight.top) - third(weight.bottom) - next * second(weight.bottom)};
    for (std::size_t i = 0; i < terms.size() && first + i * m_ < series.size(); ++i)
      series[first + i * m_] = lead * terms[i];
    return series;
  }

  // The ratio `back` steps earlier, over n^slope: each t^k gains the factor (1 - back/n)^(slope - k/m).
  [[nodiscard]] Series earlier(const Series& ratio, int back) const {
    Series series(ratio.size());
    for (std::size_t k = 0; k < ratio.size(); ++k) {
      const Rational exponent = slope_ - Rational(static_cast<int>(k)) / static_cast<int>(m_);
      Rational binomial = 1;
      for (int j = 0; k + static_cast<std::size_t>(j) * m_ < ratio.size(); ++j) {
        series[k + static_cast<std::size_t>(j) * m_] += ratio[k].scaled(binomial);
        binomial = -binomial * back * (exponent - j) / (j + 1);
      }
    }
    return series;
  }

  // The equation over its earliest value, by Horner's rule.
  [[nodiscard]] Series residual(const Series& ratio) const {
    Series rest(ratio.size());
    rest[0] = 1;
    for (std::size_t i = 0; i < weights_.size(); ++i) {
      rest = series_product(rest, earlier(ratio, static_cast<int>(i)));
      for (std::size_t k = 0; k < rest.size(); ++k) rest[k] += -weights_[i][k];
    }
    return rest;
  }

  Rational slope_;
  std::size_t m_;
  std::vector<Series> weights_;
};

// Of the series over its first term.
Series series_logarithm(const Series& series, const RootField& field) {
  Series rest = series;
  const Poly scale = field.inverse(std::exchange(rest[0], 0));
  for (Poly& each : rest) each = each * scale;
  Series sum(series.size());
  Series power = rest;
  for (int k = 1; k < static_cast<int>(series.size()); ++k, power = series_product(power, rest)) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += power[i].scaled(ratio(k % 2 == 0 ? -1 : 1, k));
  }
  return sum;
}

// A change in the ratio j steps back moves the next one by the share of the value that the calls beyond it bring.
bool ratios_contract(const Vector& polynomial, double root) {
  double tail = 0;
  double total = 0;
  for (std::size_t i = 0; i + 2 < polynomial.size(); ++i) {
    tail -= to_double(polynomial[i]) / std::pow(root, static_cast<double>(polynomial.size() - 1 - i));
    total += std::abs(tail);
  }
  return total < kContraction;
}

// Factors with negative exponents go under the bar.
class Quotient {
 public:
  void multiply(const Term& base, const Term& exponent) {
    const bool divides = exponent.is(Op::Number) && exponent.number() < 0;
    const Term size = divides ? -exponent : exponent;
    Term& side = divides ? bottom_ : top_;
    side = side * (size == Term(ratio(1, 2)) ? Term(Op::Sqrt, {base}) : power(base, size));
  }
  [[nodiscard]] Term term() const { return top_ / bottom_; }

 private:
  Term top_ = 1;
  Term bottom_ = 1;
};

// The weights by how far back their calls go, and the cost, of the one case that goes on for ever.
std::optional<std::pair<std::vector<Term>, Term>> far_step_of(const Structure& structure) {
  const Term n = structure.variable();
  std::optional<std::pair<std::vector<Term>, Term>> step;
  for (const Case& branch : structure.cases) {
    if (!may_hold(all_of({compare(n, Op::GreaterEqual, structure.settled), branch.guard}))) continue;
    if (step || !branch.linear || branch.calls.empty() || contains(branch.cost, Op::Call)) return std::nullopt;
    step = {{}, branch.cost};
    for (const Case::Call& each : branch.calls) {
      const auto back = to_small(expand(n - each.args[0]).number().value_or(0)).value_or(0);
      if (back < 1 || back > kLongestReach) return std::nullopt;
      step->first.resize(std::max(step->first.size(), static_cast<std::size_t>(back)));
      step->first[static_cast<std::size_t>(back - 1)] = each.weight;
    }
  }
  return step;
}

}  // namespace

std::optional<RatioExpansion> ratio_expansion(const Structure& structure) {
  const auto step = structure.univariate() && structure.group.size() == 1 ? far_step_of(structure) : std::nullopt;
  if (!step) return std::nullopt;
  const Term n = structure.variable();
  std::vector<FarWeight> weights;
  std::optional<Rational> slope;
  bool monotone = true;
  for (const Term& each : step->first) {
    const auto weight = far_weight(each, n);
    if (!weight) return std::nullopt;
    weights.push_back(*weight);
    if (weight->top.empty()) continue;
    const Rational own = ratio(weight->degree, static_cast<std::int64_t>(weights.size()));
    slope = cln::max(slope.value_or(own), own);
    monotone = monotone && weight->top[0] / weight->bottom[0] > 0;
  }
  if (!slope || cln::denominator(*slope) > kFinestPower) return std::nullopt;
  const Expander expander(weights, *slope);
  const auto root = greatest_root(expander.characteristic_polynomial());
  if (!root) return std::nullopt;
  const RootField field(*root);
  const Series series = expander.ratio_series(field);
  const Series logs = series_logarithm(series, field);
  const auto m = static_cast<int>(expander.fineness());

  // The last term has only to be near, and a short fraction keeps the proof small.
  const Term error = power(n, *slope - ratio(m + 1, m));
  Term near_ratio = shortened(from_double(approximate(field.written(series.back()))), 12) * error;
  Term stretched = 0;
  for (int k = 0; k <= m; ++k) {
    const auto place = static_cast<std::size_t>(k);
    near_ratio = near_ratio + field.written(series[place]) * power(n, *slope - ratio(k, m));
    if (k > 0 && k < m)
      stretched = stretched + field.written(logs[place].scaled(ratio(m, m - k))) * power(n, ratio(m - k, m));
  }
  const Term exponent = field.written(logs[expander.fineness()]);
  const Term log(Op::Ln, {n});
  Quotient order;
  order.multiply(Term(Op::Factorial, {n}), *slope);
  const bool shrinks = root->value.is(Op::Number) && cln::numerator(root->value.number()) == 1;
  if (root->value != Term(1)) order.multiply(power(shrinks ? 1 / root->value : root->value, n), shrinks ? -1 : 1);
  if (stretched != Term(0)) order.multiply(Term(Op::Exp, {simplify(stretched)}), 1);
  order.multiply(n, exponent);
  // By Stirling's formula, n! is of the order of (n/e)^n * sqrt(n).
  const Term logarithm =
      *slope * ((n + ratio(1, 2)) * log - n) + n * Term(Op::Ln, {root->value}) + stretched + exponent * log;
  return RatioExpansion{.weights = step->first,
                        .cost = step->second,
                        .monotone = monotone,
                        .contracts = ratios_contract(expander.characteristic_polynomial(), approximate(root->root)),
                        .ratio = near_ratio,
                        .error = error,
                        .small = power(n, ratio(-1, m)),
                        .logarithm = logarithm,
                        .order = order.term()};
}

}  // namespace knaster
