// Additive repair: a linear programme chooses multiples of the rays that cover the target at the least cost in
// tightness. They are rounded up one by one, fastest first, and the rest are chosen again.
#include <algorithm>
#include <cmath>

#include "tactics/algebra/growth.hpp"
#include "tactics/algebra/numeric/fractions.hpp"
#include "tactics/algebra/numeric/linear.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/strategy/repair/families.hpp"

namespace knaster {
namespace {

constexpr int kPlainDenominator = 8;
constexpr int kLongWhole = 10;  // Past this, a fraction such as 97/4 is harder to read than the next whole number.
constexpr int kLargestDigits = 10'000;
const Rational kLargestMultiple = to_integer(1'000'000'000'000);

struct Covering {
  std::vector<Inequality> rows;
  Vector cost;
};

// Short numbers keep the exact programme quick. Their error is far below what rounding the result adds.
Rational shortened(const Rational& value) { return bit_size(value) <= 64 ? value : from_double(to_double(value)); }

Covering covering_for(const Target& target, const Addition& addition) {
  Profile& profile = target.profile();
  const Target::Shortfall shortfall(target, addition.base);
  const bool strict = target.bound().relation == Relation::Below || target.bound().relation == Relation::Above;
  std::vector<Profile::Formula> rays;
  for (const Term& ray : addition.rays) rays.push_back(profile.compile(ray));
  std::vector<double> cost(rays.size());
  Covering programme;
  for (std::size_t i = addition.spared; i < target.samples().size(); ++i) {
    const Target::Sample& sample = target.samples()[i];
    const std::optional<Rational> needed = sample.weight > 0 ? shortfall.at(sample) : std::nullopt;
    Vector row;
    for (std::size_t r = 0; needed && r < rays.size(); ++r) {
      if (const auto entry = profile.number(rays[r], sample.point)) row.push_back(*entry);
    }
    if (row.size() < rays.size()) continue;
    const Rational least = strict && is_integer(*needed) ? *needed + 1 : *needed;
    Rational scale = cln::abs(least);
    for (std::size_t r = 0; r < rays.size(); ++r) {
      cost[r] += std::isfinite(sample.size) ? sample.weight * to_double(row[r]) / sample.size : 0;
      scale = cln::max(scale, cln::abs(row[r]));
    }
    if (scale == 0) continue;
    for (Rational& entry : row) entry = shortened(entry / scale);
    programme.rows.push_back(
        {std::move(row), shortened(least / scale) - ratio(1, 1'000'000'000'000'000) * cln::abs(least / scale)});
  }
  for (const double each : cost) programme.cost.push_back(from_double(std::isfinite(each) ? each : 1e300));
  return programme;
}

// `sign * x[index] >= least`.
Inequality limit_on(std::size_t unknowns, std::size_t index, int sign, const Rational& least) {
  Inequality row{Vector(unknowns), least};
  row.coefficients[index] = sign;
  return row;
}

// The next number up that has at most four digits, unless it is a plain fraction.
Rational cut_to_digits(const Rational& value) {
  if (cln::denominator(value) <= kPlainDenominator * kPlainDenominator) return value;
  Rational unit = 1;
  while (cln::abs(value) / unit * 10 < kLargestDigits) unit /= 10;
  return ceil_of(value / unit) * unit;
}

std::optional<Vector> rounded_multiples(Covering programme, const Addition& addition, int side) {
  const std::size_t count = addition.rays.size();
  for (std::size_t r = 0; r < count; ++r) {
    programme.rows.push_back(limit_on(count, r, 1, addition.either_way ? -kLargestMultiple : Rational(0)));
    programme.rows.push_back(limit_on(count, r, -1, -kLargestMultiple));
  }
  Vector multiples(count);
  Optimum optimum;
  for (std::size_t r = 0; r < count; ++r) {
    if (r == 0 || multiples[r - 1] != optimum.point[r - 1]) optimum = minimise(count, programme.rows, {programme.cost});
    if (optimum.kind != Optimum::Kind::Found) return std::nullopt;
    const Rational& best = optimum.point[r];
    const bool negligible = cln::abs(best) * kLargestMultiple < 1 && count > 1;
    multiples[r] = rounded_multiple(negligible ? Rational(0) : best + cln::abs(best) * (addition.slack - 1),
                                    side * coefficient_of(addition.base, addition.rays[r]));
    programme.rows.push_back(limit_on(count, r, 1, multiples[r]));
    programme.rows.push_back(limit_on(count, r, -1, -multiples[r]));
  }
  return multiples;
}

// Taking away the whole of a leading term gives another bound, and no repair of this one.
bool cancels_lead(const Term& value, const Term& ray, const Rational& amount) {
  const Rational old = coefficient_of(value, ray);
  return old != 0 && old * (old + amount) <= 0 && !free_variables(ray).empty() && compare_growth(ray, value) != -1;
}

}  // namespace

Rational rounded_multiple(const Rational& least, const Rational& joined) {
  if (least == 0) return least;
  const Rational noise = cln::abs(least) / 1'000'000'000;
  const Rational needed = joined + least - noise;
  const Rational plain = simplest_between(needed, joined + least + cln::abs(least) / 16);
  if (cln::denominator(plain) <= kPlainDenominator && cln::abs(plain) < 1000) {
    const Rational whole = ceil_of(needed);
    return (whole - plain <= cln::abs(least) / 4 && cln::abs(plain) > kLongWhole ? whole : plain) - joined;
  }
  const bool short_already = cln::denominator(joined) <= 2 || !readable(cln::abs(joined)).name().empty();
  const Rational multiple = short_already ? rounded_up(least) : rounded_up(joined + least) - joined;
  return cut_to_digits(joined + multiple) - joined;
}

std::optional<Change> with_multiples(const Bound& bound, const std::vector<Term>& rays, const Vector& multiples) {
  const int side = bound.limits_above() ? 1 : -1;
  Change change{bound.value, {}};
  Term total;
  for (std::size_t r = 0; r < rays.size(); ++r) {
    if (cancels_lead(bound.value, rays[r], side * multiples[r])) return std::nullopt;
    change.value = with_added(change.value, side * multiples[r], rays[r]);
    change.added = with_added(change.added, side * multiples[r], rays[r]);
    total = with_added(total, multiples[r], rays[r]);
  }
  if (total != Term(0)) change.edits = {{side > 0 ? Edit::Kind::Added : Edit::Kind::Subtracted, total}};
  return change;
}

std::optional<Change> least_addition(const Target& target, const Addition& addition) {
  const std::optional<Vector> multiples = rounded_multiples(covering_for(target, addition), addition, target.side());
  if (!multiples) return std::nullopt;
  const Bound& bound = target.bound();
  std::optional<Change> change = with_multiples(bound.with(bound.relation, addition.base), addition.rays, *multiples);
  if (!change || !target.is_covered_by(change->value, addition.spared)) return std::nullopt;
  change->reference = target.reference();
  return change;
}

}  // namespace knaster
