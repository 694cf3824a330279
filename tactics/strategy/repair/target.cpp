#include "tactics/strategy/repair/target.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace knaster {
namespace {

// Evaluation can stand in for the reference on about this many points by the origin.
constexpr std::size_t kSolvedInOneVariable = 130;
constexpr std::size_t kSolvedInSeveral = 10;
constexpr double kNearWeight = 0.1;
constexpr double kFarWeight = 1;
const Rational kSettledRiseOnLine = ratio(5, 4);
const Rational kSettledRiseInSeveral = 2;

}  // namespace

Target::Target(Profile& profile, Proved reference) : profile_(&profile), reference_(std::move(reference)) {
  if (reference_) limit_ = limit_from(*reference_, bound(), side() > 0);
  sample();
}

Target::Target(Profile& profile, const Term& limit) : profile_(&profile), limit_(limit) { sample(); }

void Target::sample() {
  const std::vector<Point>& known = profile_->known();
  const std::size_t near =
      std::min(known.size(), bound().variables.size() == 1 ? kSolvedInOneVariable : kSolvedInSeveral);
  const auto split = known.begin() + static_cast<std::ptrdiff_t>(near);
  add({known.begin(), split}, true, kNearWeight);
  add({split, known.end()}, !limit_, kNearWeight);
  if (!limit_) return;
  const auto tiers = profile_->far({*limit_, bound().value});
  for (std::size_t i = 0; i < tiers.size(); ++i) add(tiers[i], false, i + 1 < tiers.size() ? kFarWeight : 0);
}

void Target::add(const std::vector<Point>& points, bool solved, double weight) {
  const auto size = profile_->compile(solved ? bound().subject() : *limit_);
  for (const Point& point : points) {
    const std::optional<Value> value = profile_->value(size, point);
    if (!value) continue;
    samples_.push_back({point, solved, weight / static_cast<double>(points.size()), std::abs(value->to_double()) + 1});
  }
}

Target::Shortfall::Shortfall(const Target& target, const Term& value, const std::vector<std::string>& extra)
    : profile_(target.profile_), solved_{}, referred_{} {
  const auto compiled = [&](const Term& covered) {
    const Term gap = target.side() > 0 ? covered - value : value - covered;
    return profile_->compile(target.bound().relation == Relation::Equal ? Term(Op::Abs, {gap}) : gap, extra);
  };
  solved_ = compiled(target.bound().subject());
  if (target.limit_) referred_ = compiled(*target.limit_);
}

std::optional<Rational> Target::Shortfall::at(const Sample& sample, const Point& extra) const {
  Point point = sample.point;
  point.insert(point.end(), extra.begin(), extra.end());
  return profile_->number(sample.solved ? solved_ : referred_, point);
}

bool Target::is_covered_by(const Term& value, std::size_t spared) const {
  const Shortfall shortfall(*this, value);
  const auto first = samples_.rend() - static_cast<std::ptrdiff_t>(std::min(spared, samples_.size()));
  return std::all_of(samples_.rbegin(), first,
                     [&](const Sample& sample) { return shortfall.at(sample).value_or(0) <= 0; });
}

bool Target::is_settled(const Term& value, const Term& ray) const {
  const Shortfall shortfall(*this, value);
  const Profile::Formula size = profile_->compile(ray);
  std::array<Rational, 2> needed;  // By the nearer samples, and by the rest.
  for (std::size_t i = 0; i < samples_.size(); ++i) {
    const Rational unit = profile_->number(size, samples_[i].point).value_or(0);
    Rational& most = needed.at(4 * i < 3 * samples_.size() ? 0 : 1);
    if (unit > 0) most = cln::max(most, shortfall.at(samples_[i]).value_or(0) / unit);
  }
  return needed[1] <= needed[0] * (bound().variables.size() == 1 ? kSettledRiseOnLine : kSettledRiseInSeveral);
}

double Target::looseness(const Term& value) const {
  const Shortfall shortfall(*this, value);
  double total = 0;
  for (const Sample& sample : samples_) {
    if (sample.weight == 0 || !std::isfinite(sample.size)) continue;
    total -= sample.weight * std::asinh(to_double(shortfall.at(sample).value_or(0)) / sample.size);
  }
  return total;
}

}  // namespace knaster
