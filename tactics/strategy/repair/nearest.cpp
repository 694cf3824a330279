// The least change that the bound's own defect asks for. These routes are quick, since they do not solve the equation.
#include <algorithm>

#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/recurrence/calls.hpp"
#include "tactics/strategy/repair/defect.hpp"
#include "tactics/strategy/repair/search.hpp"

namespace knaster {
namespace {

// A repair is close if, at some points that are neither first nor far, it passes what was needed by at most this share.
constexpr double kCloseExcess = 0.15;
constexpr int kFarthestCompared = 250;
// In several variables one edge of the region is too little, so one point in this many must be close.
constexpr std::size_t kCloseOneIn = 3;
const Rational kLargerAllowed = ratio(21, 20);
constexpr double kPriceOfDigit = 0.005;
constexpr double kExtrapolationMargin = 1.05;

// How far the value falls short, over all the samples.
double total_shortfall(const Target& target, const Term& value) {
  const Target::Shortfall shortfall(target, value);
  double total = 0;
  for (const Target::Sample& sample : target.samples())
    total += std::max(0.0, to_double(shortfall.at(sample).value_or(0))) / sample.size;
  return total;
}

}  // namespace

const Rays& RepairSearch::rays() {
  if (!rays_) rays_ = defect_rays(context_.system, profile_);
  return *rays_;
}

bool RepairSearch::is_close(const Term& value) {
  if (price_of_reading(value, bound_.value) >= kPriceOfClutter) return false;
  const Term needed(bound_.limits_above() ? Op::Max : Op::Min, {bound_.subject(), bound_.value});
  const auto excess = profile_.compile(Term(Op::Abs, {value - needed}) / Term(Op::Max, {1, Term(Op::Abs, {needed})}));
  std::vector<Point> points = profile_.known();
  std::erase_if(points, [&](const Point& point) { return size_of(point) > size_of(points[0]) + kFarthestCompared; });
  const std::size_t half = points.size() / 2;
  const std::size_t wanted = moving_variables(bound_).size() == 1 ? 1 : 1 + half / kCloseOneIn;
  std::size_t close = 0;
  for (std::size_t i = half; i < points.size() && close < wanted; ++i)
    close += to_double(profile_.number(excess, points[i]).value_or(1)) <= kCloseExcess ? 1 : 0;
  return close == wanted;
}

std::optional<Repaired> RepairSearch::clamped() {
  std::vector<Change> changes = clampings(profile_);
  if (changes.empty()) return std::nullopt;
  const Target values(profile_, std::nullopt);
  std::vector<Change> covering;
  std::ranges::copy_if(changes, std::back_inserter(covering),
                       [&](const Change& change) { return values.is_covered_by(change.value, 0); });
  if (auto repaired = tightest(covering, values)) return repaired;
  // A clamp that mends a good part of what is wrong is kept, and the rest is added.
  const auto shortfall = [&](const Change& change) { return total_shortfall(values, change.value); };
  const Change best = std::ranges::min(changes, {}, shortfall);
  const bool is_needed = !values.is_settled(bound_.value, 1);
  return is_needed && 2 * shortfall(best) < total_shortfall(values, bound_.value) ? from_defect(best) : std::nullopt;
}

std::optional<Repaired> RepairSearch::from_defect(const Change& base) {
  std::vector<Change> changes = try_stage(stage::kDefectTerms, [&] {
    return DefectSolver(*observations_, context_, profile_, base.value, rays().own).additions();
  });
  if (changes.empty()) return std::nullopt;
  const Target least(profile_, changes[0].value);
  std::vector<Change> close;
  for (Change& change : changes) {
    change.edits.insert(change.edits.begin(), base.edits.begin(), base.edits.end());
    (is_close(change.value) ? close : loose_).push_back(change);
  }
  if (close.empty() || !base.edits.empty()) return tightest(close, least);
  // A bound that reads better may be true as well, though the step needs more.
  const auto reading = [&](const Change& change) { return price_of_reading(change.value, bound_.value); };
  const auto size = [&](const Change& change) { return cln::abs(typical_size(profile_, change.added)); };
  const double plainest = reading(std::ranges::min(close, {}, reading));
  for (const Change& change : fitting_values()) {
    const bool is_slower = dwarfs(profile_, changes[0].added, change.added);
    const bool reads_better = reading(change) < plainest || (is_slower && reading(change) < plainest + kPriceOfDigit);
    if (reads_better && size(change) <= kLargerAllowed * size(changes[0]) && is_close(change.value))
      close.push_back(change);
  }
  return tightest(close, least);
}

// A bound may be true, and yet no addition of its order make it inductive: Euclid's needs two steps at a time.
std::vector<Change> RepairSearch::fitting_values() {
  const Target values(profile_, std::nullopt);
  std::vector<Change> changes;
  for (const Term& ray : rays().own) {
    if (dies_away(profile_, ray) || !values.is_settled(bound_.value, ray)) continue;
    const std::optional<Change> change = least_addition(values, {bound_.value, {ray}});
    if (!change) continue;
    changes.push_back(*change);
    // The least multiple may have no short proof, where the next whole one has.
    const Rational joined = values.side() * coefficient_of(bound_.value, ray);
    const Rational whole = ceil_of(values.side() * coefficient_of(change->value, ray));
    if (const auto rounded = with_multiples(bound_, {ray}, {whole - joined})) changes.push_back(*rounded);
  }
  return changes;
}

std::vector<Change> RepairSearch::refitted() {
  std::optional<Change> change = try_stage(stage::kDefectTerms, [&]() -> std::optional<Change> {
    if (bound_.limits_below()) return std::nullopt;
    return DefectSolver(*observations_, context_, profile_, 0, rays().all).least();
  });
  if (!change) return {};
  change->edits = {{Edit::Kind::TookFollower}};
  return {*change};
}

std::optional<Repaired> RepairSearch::with_faster_rays(bool order_is_false) {
  if (rays().all.size() == rays().own.size()) return std::nullopt;
  std::vector<Change> changes = try_stage(stage::kDefectTerms, [&] {
    return DefectSolver(*observations_, context_, profile_, bound_.value, rays().all).additions();
  });
  if (changes.empty()) return std::nullopt;
  const Target least(profile_, changes[0].value);
  // Beside a term that outgrows them all, the old terms may be idle.
  if (dwarfs(profile_, changes[0].added, bound_.value)) {
    for (const Change& change : refitted()) changes.push_back(change);
  }
  if (order_is_false) return tightest(changes, least);
  loose_.insert(loose_.end(), changes.begin(), changes.end());
  return std::nullopt;
}

// A long sum of calls cannot be sampled far out, where the ratio to the bound may still creep up like L - c/log(n).
// Its values at a point and at that point's square root give L (Richardson).
std::vector<Change> RepairSearch::extrapolated() {
  const std::vector<Point>& known = profile_.known();
  if (bound_.limits_below() || known.empty() || known.back().size() != 1 || rays().own.empty()) return {};
  const Term& lead = rays().own[0];
  const Rational written = coefficient_of(bound_.value, lead);
  const auto share = profile_.compile((bound_.subject() - bound_.value) / lead + written);
  const auto far = profile_.number(share, known.back());
  const auto near = profile_.number(share, {cln::isqrt(cln::abs(known.back()[0]))});
  if (!far || !near || *far <= *near) return {};
  std::vector<Change> changes;
  for (const int parts : {10, 2}) {
    const Rational needed = ceil_of(parts * from_double(kExtrapolationMargin * to_double(2 * *far - *near)));
    if (const auto change = with_multiples(bound_, {lead}, {needed / parts - written})) changes.push_back(*change);
  }
  return changes;
}

std::optional<Repaired> RepairSearch::by_addition() {
  // The gap to the solution has no equation of its own where a call is an argument.
  if (has_nested_calls(context_.system, bound_.function)) return std::nullopt;
  if (auto repaired = from_defect({bound_.value, {}})) return repaired;
  if (moving_variables(bound_).size() == 1) {
    const bool sums_calls = contains(context_.system.at(bound_.function).body, Op::Sum);
    const bool has_logarithm = contains(bound_.value, Op::Log) || contains(bound_.value, Op::Ln);
    return sums_calls && has_logarithm ? tightest(extrapolated(), Target(profile_, std::nullopt)) : std::nullopt;
  }
  const std::vector<Change> fitting = fitting_values();
  if (auto repaired = tightest(fitting, Target(profile_, std::nullopt))) return repaired;
  return with_faster_rays(fitting.empty() && loose_.empty());
}

}  // namespace knaster
