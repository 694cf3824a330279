#include "tactics/strategy/repair/rays.hpp"

#include <algorithm>

#include "tactics/algebra/growth.hpp"
#include "tactics/algebra/numeric/fractions.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/recurrence/calls.hpp"
#include "tactics/strategy/strengthen/routes.hpp"
#include "tactics/synthesis/templates.hpp"

namespace knaster {
namespace {

constexpr std::size_t kMostRays = 8;
constexpr std::size_t kMostDefectRays = 12;
constexpr std::size_t kMostDistances = 5;
// Where the other variables stand while one grows. They differ, so that nothing cancels by chance.
constexpr int kFirstStandstill = 5;
constexpr int kStandstillStep = 7;
constexpr int kTypicalCoordinate = 200;
constexpr int kLongestEstimate = 100;
constexpr int kDwarfing = 20;
constexpr long kSizeBits = 24;
constexpr std::size_t kTestedPoints = 50;

// In several variables orders are seldom comparable, but a term can still dwarf the target in every direction.
bool outgrows(const Target& target, const Term& term) {
  const auto formula = target.profile().compile(term);
  double largest = 0;
  double allowed = 0;
  for (const Target::Sample& sample : target.samples()) {
    if (sample.weight > 0) continue;
    largest = std::max(largest, to_double(target.profile().number(formula, sample.point).value_or(0)));
    allowed = std::max(allowed, 1e6 * sample.size);
  }
  return largest > allowed;
}

// A term that steps or changes sign would make the bound harder to read than its author's.
bool is_smooth(const Term& term) {
  if (term.is(Op::Floor) || term.is(Op::Ceil) || term.is(Op::Quotient) || term.is(Op::Remainder) || term.is_range())
    return false;
  if (term.is(Op::Power) && free_variables(term[0]).empty() &&
      !Evaluator(System{}).holds(compare(term[0], Op::Greater, 0)))
    return false;
  return std::ranges::all_of(term.args(), is_smooth);
}

// How far each comparison of variables in the guards is from turning, either way, and the smaller of its sides.
std::vector<Term> distances_in(const Term& body) {
  std::vector<Term> distances;
  for (const Op op : {Op::Less, Op::LessEqual, Op::Greater, Op::GreaterEqual}) {
    for (const Term& guard : subterms(body, op)) {
      const Term gap = simplify(guard[0] - guard[1]);
      if (free_variables(gap).size() < 2 || !is_polynomial(gap) || distances.size() >= kMostDistances) continue;
      if (guard[0].is(Op::Variable) && guard[1].is(Op::Variable)) distances.emplace_back(Op::Min, guard.args());
      for (const Term& way : {gap, simplify(-gap)}) distances.emplace_back(Op::Max, std::vector<Term>{0, way});
    }
  }
  return distances;
}

// The term itself, or else moved off its pole, if it is never negative.
std::optional<Term> as_ray(Profile& profile, const Term& term) {
  const std::set<std::string> used = free_variables(term);
  const std::vector<std::string>& own = profile.bound().variables;
  if (contains(term, Op::Call) || std::ranges::any_of(used, [&](auto& name) { return !std::ranges::count(own, name); }))
    return std::nullopt;
  Substitution moved;
  for (const std::string& name : used) moved.emplace(name, variable(name) + 1);
  for (const Term& ray : {term, with_arguments(term, moved)}) {
    const Profile::Formula formula = profile.compile(ray);
    const auto first = profile.first(kTestedPoints);
    const auto has_value = [&](const Point& point) { return profile.value(formula, point).has_value(); };
    if (!std::ranges::all_of(first, has_value)) continue;
    const auto is_negative = [&](const Point& point) { return profile.value(formula, point)->to_double() < 0; };
    return std::ranges::any_of(first, is_negative) ? std::nullopt : std::optional(ray);
  }
  return std::nullopt;
}

// An exponent or a base that is only an estimate from above loses little by being a short one.
Term with_short_estimates(const Term& term) {
  return rewrite(term, [](const Term& node) {
    if (!node.is(Op::Power)) return node;
    std::vector<Term> operands = node.args();
    for (Term& operand : operands) {
      if (operand.is(Op::Number) && operand.number() > 1 && cln::denominator(operand.number()) > kLongestEstimate)
        operand = readable(ceil_of(operand.number() * kLongestEstimate) / Rational(kLongestEstimate));
    }
    return node.with_args(operands);
  });
}

void sort_by_growth(Profile& profile, std::vector<Term>& rays) {
  const bool is_line = moving_variables(profile.bound()).size() == 1;
  std::vector<Term> sorted;
  for (const Term& ray : rays) {
    const auto is_slower = [&](const Term& other) {
      return is_line ? compare_growth(other, ray) == -1 : typical_size(profile, other) < typical_size(profile, ray);
    };
    sorted.insert(std::ranges::find_if(sorted, is_slower), ray);
  }
  rays = std::move(sorted);
}

}  // namespace

std::vector<Term> rays_for(const System& system, const Target& target) {
  const Bound& bound = target.bound();
  std::vector<Term> candidates = factors_of(bound.value);
  for (const Term& term : lower_order_terms(system, bound, false)) {
    if (is_smooth(term) && !outgrows(target, term)) candidates.push_back(term);
  }
  if (target.limit() && bound.variables.size() > 1) {
    for (const Summand& summand : summands_of(last_case(*target.limit()))) {
      if (is_smooth(summand.factor)) candidates.push_back(summand.factor);
    }
  }
  std::vector<Term> rays;
  std::vector<Term> seen;
  for (const Term& term : candidates) {
    const Term plain = simplify(term);
    if (free_variables(plain).empty() || contains(plain, Op::Call) || std::ranges::count(seen, plain) != 0) continue;
    seen.push_back(plain);
    const auto slower = std::ranges::find_if(rays, [&](const Term& ray) { return compare_growth(ray, term) == -1; });
    if (rays.size() + 1 < kMostRays) rays.insert(slower, term);
  }
  rays.insert(std::ranges::find_if(rays, [](const Term& ray) { return compare_growth(ray, 1) == -1; }), 1);
  return rays;
}

Rational typical_size(Profile& profile, const Term& ray) {
  const Profile::Formula formula = profile.compile(ray);
  Point point;
  for (int i = 1; i <= std::ssize(profile.bound().variables); ++i) point.emplace_back(kTypicalCoordinate * i);
  Rational total = 0;
  for (std::size_t turn = 0; turn < 2 * point.size(); ++turn) {
    if (turn == point.size()) std::ranges::reverse(point);
    total += shortened(profile.number(formula, point).value_or(0), kSizeBits);
    std::rotate(point.begin(), point.begin() + 1, point.end());
  }
  return total;
}

bool dies_away(Profile& profile, const Term& term) { return typical_size(profile, term) < 1; }

bool dwarfs(Profile& profile, const Term& term, const Term& value) {
  Rational size = 0;
  for (const Term& factor : factors_of(value)) size += typical_size(profile, Term(Op::Abs, {factor}));
  return typical_size(profile, term) > kDwarfing * size;
}

std::vector<std::string> faster_in(const Bound& bound, const Term& term, const Term& value) {
  std::vector<std::string> faster;
  for (const std::string& name : moving_variables(bound)) {
    if (!free_variables(term).contains(name)) continue;
    Substitution still;
    for (const std::string& other : bound.variables) {
      if (other != name) still.emplace(other, kFirstStandstill + kStandstillStep * static_cast<int>(still.size()));
    }
    const Term alone = substitute(term, still);
    if (compare_growth(alone, 1) == 1 && compare_growth(alone, substitute(value, still)).value_or(1) == 1)
      faster.push_back(name);
  }
  return faster;
}

Rays defect_rays(const System& system, Profile& profile) {
  const Bound& bound = profile.bound();
  const std::vector<std::string> names = moving_variables(bound);
  std::vector<Term> candidates = factors_of(bound.value);
  candidates.emplace_back(1);
  for (const std::string& name : names) candidates.push_back(variable(name));
  if (names.size() > 1) {
    for (const Term& distance : distances_in(body_of(system, bound))) candidates.push_back(distance);
  } else if (compare_growth(bound.value, 1) == 0 && !names.empty()) {
    candidates.push_back(1 / variable(names[0]));
  }
  const Relation side = bound.limits_above() ? Relation::AtMost : Relation::AtLeast;
  for (const Term& term : growth_terms(system, bound.function, side)) {
    if (!is_smooth(term) || contains(term, Op::Min)) continue;
    candidates.push_back(in_variables_of(bound, system, bound.limits_above() ? with_short_estimates(term) : term));
  }
  Rays rays;
  std::vector<Term> seen;
  for (const Term& candidate : candidates) {
    const Term plain = is_constant(candidate) ? Term(1) : simplify(candidate);
    if (std::ranges::count(seen, plain) != 0 || rays.all.size() == kMostDefectRays) continue;
    seen.push_back(plain);
    if (const auto ray = as_ray(profile, is_constant(candidate) ? plain : candidate)) rays.all.push_back(*ray);
  }
  sort_by_growth(profile, rays.all);
  std::ranges::copy_if(rays.all, std::back_inserter(rays.own), [&](const Term& ray) {
    if (is_constant(ray)) return true;
    return faster_in(bound, ray, bound.value).empty() &&
           (names.size() == 1 ? compare_growth(ray, bound.value) != 1 : !dwarfs(profile, ray, bound.value));
  });
  return rays;
}

}  // namespace knaster
