// Factors that differ by a shift telescope. Linear ones make factorials, those with fractions by Gauss's multiplication
// formula. What is left stays a product.
#include "tactics/synthesis/linear/products.hpp"

#include <numeric>

#include "tactics/algebra/expansion.hpp"
#include "tactics/synthesis/linear/operators.hpp"

namespace knaster::linear {
namespace {

constexpr int kWidestTelescope = 24;
constexpr int kFinestFraction = 12;

class ProductFinder {
 public:
  ProductFinder(Field& field, const Scalar& weight, Integer start) : field_(field), start_(std::move(start)) {
    take(weight, 1);
    telescope();
    for (int denominator = kFinestFraction; denominator > 1; --denominator) gather_fractions(denominator);
    for (const auto& [factor, times] : std::map(left_)) gather_factorial(factor, times);
    rest_ = left_over();
    const Scalar& coefficient = found_.coefficient;
    found_.base =
        weight / (shape_ratio(field_, found_).value() * rest_ * coefficient / field_.shifted(coefficient, -1));
    start_ = field_.past_roots(coefficient.denominator(), field_.past_roots(coefficient.numerator(), start_));
  }

  [[nodiscard]] const Integer& start() const { return start_; }

  [[nodiscard]] Part with_rest(const Term& factor) const {
    Part part = found_;
    if (rest_.number() && factor == 1) return part;
    const std::string index = field_.fresh_index(factor);
    const Term body = write_parts(field_, {{.coefficient = rest_, .rest = factor}}, Atom::variable(index), start_ + 1);
    part.rest = Term(Op::Product, {body, start_ + 1, field_.index()}, index);
    part.rest_ratio = factor == 1 ? std::optional(rest_) : std::nullopt;
    return part;
  }

 private:
  void take(const Scalar& value, int exponent) {
    for (const auto& [factor, times] : moving_factors(field_, value.numerator())) left_[factor] += times * exponent;
    for (const auto& [factor, times] : moving_factors(field_, value.denominator())) left_[factor] -= times * exponent;
    std::erase_if(left_, [](const auto& entry) { return entry.second == 0; });
  }

  [[nodiscard]] Scalar left_over() const {
    Scalar product = scalar(1);
    for (const auto& [factor, times] : left_) product = product * Scalar(factor).power(times);
    return product;
  }

  // q(n + h)/q(n) is the ratio of q(n + 1)*...*q(n + h). The nearest pairs go first.
  void telescope() {
    std::multimap<Integer, std::tuple<Poly, Poly, int>> pairs;
    for (const auto& [above, up] : left_) {
      for (const auto& [below, down] : left_) {
        const auto gap = up > 0 && down < 0 ? shift_from(field_, below, above) : std::nullopt;
        if (gap && cln::abs(*gap) <= kWidestTelescope)
          pairs.insert({cln::abs(*gap), {above, below, cln::cl_I_to_int(*gap)}});
      }
    }
    for (const auto& entry : pairs) {
      const auto& [above, below, gap] = entry.second;
      const int times = std::min(left_[above], -left_[below]);
      left_[above] -= times;
      left_[below] += times;
      for (int i = 1; i <= std::abs(gap); ++i) {
        const Scalar factor = field_.shifted(gap > 0 ? below : above, i);
        found_.coefficient = found_.coefficient * factor.power(gap > 0 ? times : -times);
      }
    }
    std::erase_if(left_, [](const auto& entry) { return entry.second == 0; });
  }

  // (d*n)! has a factor for each fraction with the denominator d.
  void gather_fractions(int denominator) {
    std::map<Integer, int> counts;
    Integer offset = 0;
    for (const auto& [factor, times] : left_) {
      const auto constant = (factor - Poly(field_.n()).scaled(denominator)).rational();
      if (!constant) continue;
      counts[cln::mod(floor_of(*constant), denominator)] += times;
      offset = cln::max(cln::truncate1(*constant / denominator), -start_);
    }
    if (counts.empty()) return;
    int shared = counts[1];
    for (int residue = 2; residue < denominator; ++residue) {
      if (std::gcd(residue, denominator) > 1) continue;
      shared = shared > 0 ? std::clamp(counts[residue], 0, shared) : std::clamp(counts[residue], shared, 0);
    }
    if (shared == 0) return;
    const Part factorial{.factorials = {{(Poly(field_.n()) + offset).scaled(denominator), shared}}};
    take(shape_ratio(field_, factorial).value(), -1);
    found_ = found_ * factorial;
    telescope();
  }

  void gather_factorial(const Poly& factor, int times) {
    const Poly offset = factor - field_.n();
    if (offset.mentions(field_.n()) || !field_.is_whole(offset)) return;
    if (const auto number = offset.rational()) start_ = cln::max(start_, -floor_of(*number));
    if (field_.sign(offset + start_ + 1) <= 0) return;
    found_.factorials[factor] += times;
    left_.erase(factor);
  }

  Field& field_;
  Integer start_;
  std::map<Poly, int> left_;
  Part found_;
  Scalar rest_;
};

}  // namespace

Part product_of(Field& field, const Scalar& weight, const Term& factor, Integer& start) {
  const Parts parts = parts_of(field, factor);
  const bool is_power = parts.size() == 1 && is_exponential(field, parts[0]);
  const ProductFinder finder(field, is_power ? weight * parts[0].coefficient : weight, start);
  start = finder.start();
  if (!is_power) return finder.with_rest(factor);
  const Scalar& base = parts[0].base;
  if (base.number() == Rational(1)) return finder.with_rest(1);
  const Term triangle = field.index() * (field.index() + 1) / 2;
  const bool divides = cln::numerator(base.number().value_or(0)) == 1;
  const Part growth = opaque_part(power(field.write(divides ? base.power(-1) : base), triangle));
  return finder.with_rest(1) * (divides ? reciprocal(growth) : growth);
}

}  // namespace knaster::linear
