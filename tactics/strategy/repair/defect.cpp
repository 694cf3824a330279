#include "tactics/strategy/repair/defect.hpp"

#include <algorithm>

#include "tactics/algebra/tidy.hpp"
#include "tactics/strategy/repair/families.hpp"
#include "tactics/synthesis/templates.hpp"

namespace knaster {
namespace {

constexpr int kMostChallenges = 8;
// The step may fail this close to the corner, where evaluation takes over.
constexpr int kEvaluatedOnLine = 100;
constexpr int kEvaluatedInSeveral = 6;
// The sample ends somewhere, so a multiple beyond this only stands in for a faster term.
constexpr int kLargestShown = 100'000'000;
// Rows with irrational entries are cut short, which leaves multiples of about this size where 0 is meant.
const Rational kNoise = ratio(1, 1'000'000'000);

int side_of(const Bound& bound) { return bound.limits_above() ? 1 : -1; }

Claim with_holes(const Bound& bound, const std::vector<Term>& rays) {
  const Term addition = combination(rays, "a");
  return {{bound.with(bound.relation, bound.limits_above() ? bound.value + addition : bound.value - addition)}};
}

// What is shown, as a whole and then of each ray in turn; then the inductive bound is kept as near to that as it can
// be.
Programme programme_for(Profile& profile, const std::vector<Term>& terms) {
  const std::size_t rays = terms.size();
  std::vector<Vector> objectives;
  if (moving_variables(profile.bound()).size() > 1) {
    Vector& sizes = objectives.emplace_back(rays);
    for (const Term& ray : terms) sizes.push_back(typical_size(profile, ray));
  }
  for (std::size_t r = 0; r < rays; ++r) objectives.push_back(unit_vector(2 * rays, rays + r));
  for (std::size_t r = 0; r < rays; ++r) objectives.push_back(scaled(unit_vector(2 * rays, r), -1));
  Programme programme(2 * rays, objectives);
  for (std::size_t r = 0; r < rays; ++r) {
    Inequality shown{unit_vector(2 * rays, rays + r), 0};
    programme.add(shown);
    // A term that dies away serves the step, but would only clutter the bound.
    const bool is_hidden = dies_away(profile, terms[r]) && coefficient_of(profile.bound().value, terms[r]) == 0;
    programme.add({scaled(shown.coefficients, -1), is_hidden ? 0 : -kLargestShown});
    shown.coefficients[r] = -1;
    programme.add(shown);
  }
  return programme;
}

}  // namespace

DefectSolver::DefectSolver(Observations& observations, const Context& context, Profile& profile, const Term& base,
                           std::vector<Term> rays)
    : bound_(profile.bound().with(profile.bound().relation, base)),
      rays_(std::move(rays)),
      demands_(observations, context, with_holes(bound_, rays_)),
      programme_(programme_for(profile, rays_)) {
  for (const Demand& demand : demands_.all()) {
    if (counts(demand)) programme_.add(padded(demand));
  }
}

bool DefectSolver::counts(const Demand& demand) const {
  const int evaluated = moving_variables(bound_).size() == 1 ? kEvaluatedOnLine : kEvaluatedInSeveral;
  return !demand.of_step || demands_.distance(demand) > evaluated;
}

Inequality DefectSolver::padded(const Demand& demand) const {
  Inequality row = demand.row;
  row.coefficients.resize(2 * rays_.size());
  return row;
}

std::optional<Vector> DefectSolver::optimum(Programme& programme) {
  for (int round = 0; round < kMostChallenges; ++round) {
    const Optimum found = programme.solve();
    if (found.kind != Optimum::Kind::Found) return std::nullopt;
    const Vector inductive(found.point.begin(), found.point.begin() + std::ssize(rays_));
    demands_.challenge(inductive);
    bool holds = true;
    for (const Demand& demand : demands_.all()) {
      if (!counts(demand) || satisfies(inductive, demand.row)) continue;
      programme.add(padded(demand));
      holds = false;
    }
    if (holds) return found.point;
  }
  return std::nullopt;
}

std::optional<Change> DefectSolver::rounded(Programme programme) {
  const std::size_t count = rays_.size();
  const int side = side_of(bound_);
  std::optional<Vector> point = optimum(programme);
  Vector multiples;
  for (std::size_t r = 0; point && r < count; ++r) {
    const Rational least = (*point)[count + r];
    if (2 * least > kLargestShown) return std::nullopt;
    multiples.push_back(least < kNoise ? Rational(0)
                                       : rounded_multiple(least, side * coefficient_of(bound_.value, rays_[r])));
    programme.fix(count + r, cln::max(multiples[r], least));
    if (multiples[r] > least) point = optimum(programme);
  }
  if (!point) return std::nullopt;
  std::optional<Change> change = with_multiples(bound_, rays_, multiples);
  for (std::size_t r = 0; change && r < count; ++r) {
    if ((*point)[r] < multiples[r] - kNoise) change->spare.push_back(rays_[r]);
  }
  return change;
}

std::optional<Change> DefectSolver::least() {
  if (demands_.pole() || demands_.holes().size() != rays_.size() || !optimum(programme_)) return std::nullopt;
  return rounded(programme_);
}

std::vector<Change> DefectSolver::additions() {
  const std::optional<Change> first = least();
  if (!first) return {};
  std::vector<Change> changes = {*first};
  const std::size_t count = rays_.size();
  for (std::size_t alone = 0; alone < count && count > 1; ++alone) {
    Programme programme = programme_;
    for (std::size_t r = 0; r < count; ++r) {
      if (r != alone) programme.add({scaled(unit_vector(2 * count, count + r), -1), 0});
    }
    if (const auto change = rounded(std::move(programme))) changes.push_back(*change);
  }
  return changes;
}

}  // namespace knaster
