#include "tactics/strategy/repair/search.hpp"

#include <algorithm>
#include <cmath>

#include "core/syntax/printer.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/growth.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/prover/proving.hpp"
#include "tactics/recurrence/calls.hpp"
#include "tactics/sampling/counterexample.hpp"
#include "tactics/strategy/asymptotic/contrary.hpp"
#include "tactics/strategy/asymptotic/stated.hpp"
#include "tactics/strategy/strengthen/routes.hpp"
#include "tactics/synthesis/templates.hpp"

namespace knaster {
namespace {

// A combined repair may leave this many of the first points to a table.
constexpr std::size_t kSpared = 3;
constexpr std::size_t kMostRowsOfSearch = 200;
constexpr std::size_t kLongestScan = 100'000;
constexpr std::size_t kMostProofs = 5;
// What another order of growth must gain in relative tightness.
constexpr double kPriceOfOrder = 100;
// Relative tightness is blind to lower-order terms, so the logarithm of the change has a price too.
constexpr double kPriceOfChange = 0.004;

void append(std::vector<Change>& changes, const std::optional<Change>& change) {
  if (change) changes.push_back(*change);
}

// Whether both settle to a constant like a power of the variable, and the first is about as short. The true base then
// reads better than a rescaled exponent.
bool differs_in_rate(const Term& truth, const Term& claimed) {
  constexpr std::size_t kSpareNodes = 3;
  const auto settles = [](const Term& term) {
    const auto is_geometric = [](const Term& power) { return !free_variables(power[1]).empty(); };
    return std::ranges::any_of(subterms(term, Op::Power), is_geometric) && compare_growth(term, 1) == 0;
  };
  return truth.size() <= claimed.size() + kSpareNodes && settles(claimed) && settles(truth);
}

}  // namespace

RepairSearch::RepairSearch(const Context& context, const Bound& bound, Solutions& solutions)
    : context_(context),
      bound_(bound),
      solutions_(solutions),
      profile_(context.system, bound),
      observations_(std::make_shared<Observations>(context.system)) {}

// The bound itself with the tightest inductive multiples of its rays.
Proved RepairSearch::fitted_reference(const std::vector<Term>& rays) {
  const Term value = bound_.value + combination(rays, "a");
  const bool single = bound_.variables.size() == 1;
  const Bound shape = bound_.with(bound_.limits_above() ? Relation::AtMost : Relation::AtLeast,
                                  single ? value : with_base_cases(context_.system, bound_, value));
  return by_fitting(context_, {{shape}}, {.threshold = single});
}

const std::vector<Target>& RepairSearch::targets() {
  if (targets_) return *targets_;
  std::vector<Target> found;
  const bool equality = bound_.relation == Relation::Equal;
  for (const Outcome& side : solutions_.of(bound_.function)) {
    const bool serves = equality ? side.claim.bounds[0].relation == Relation::Equal
                                 : limit_from(side, bound_, bound_.limits_above()).has_value();
    if (serves) found.emplace_back(profile_, side);
  }
  // Even beside an exact solution, a bound of the author's own shape is easier to deduce from.
  const std::vector<Term> rays = rays_for(context_.system, Target(profile_, std::nullopt));
  for (const std::vector<Term>& choice : {rays, {rays[0]}}) {
    const Proved fitted = equality || !bound_.fixed.empty()
                              ? std::nullopt
                              : try_stage(stage::kReference, [&] { return fitted_reference(choice); });
    if (fitted) found.emplace_back(profile_, fitted);
    if (rays.size() == 1) break;
  }
  if (found.empty()) found.emplace_back(profile_, std::nullopt);
  return targets_.emplace(std::move(found));
}

std::optional<Change> RepairSearch::exact_addition(const Term& base, const std::vector<Term>& basis,
                                                   std::size_t spared) {
  const std::vector<Point>& known = profile_.known();
  if (known.size() <= spared) return std::nullopt;
  // Slowest first, so that a faster term is used only if it is needed.
  const auto rest = profile_.interpolate(bound_.subject() - base, {basis.rbegin(), basis.rend()},
                                         {known.begin() + static_cast<std::ptrdiff_t>(spared), known.end()});
  if (!rest) return std::nullopt;
  const Term kept = with_added(base, *rest);
  const Term folded = simplify(kept);
  return Change{folded.size() < kept.size() ? folded : kept, {{Edit::Kind::Added, *rest}}};
}

std::vector<Change> RepairSearch::additions(std::size_t spared, const Rational& slack) {
  std::vector<Change> changes;
  for (const Target& target : targets()) {
    const std::vector<Term> rays = rays_for(context_.system, target);
    if (bound_.relation == Relation::Equal) {
      append(changes, exact_addition(bound_.value, rays, spared));
      continue;
    }
    std::vector<std::vector<Term>> choices = {rays};
    for (std::size_t i = 0; rays.size() > 1 && i < rays.size(); ++i) {
      choices.push_back({rays[i]});
      if (rays.size() > 2 && i > 0 && spared == 0) choices.push_back({rays[0], rays[i]});
    }
    for (const std::vector<Term>& choice : choices) {
      append(changes, try_stage(stage::kAddition, [&] {
               return least_addition(target, {bound_.value, choice, spared, slack});
             }));
    }
  }
  // The evaluated points alone may show a constant that is tighter than any reference allows.
  if (targets()[0].reference() && bound_.relation != Relation::Equal && spared == 0) {
    const Target evaluated(profile_, std::nullopt);
    auto change = least_addition(evaluated, {bound_.value, {rays_for(context_.system, evaluated)[0]}, 0, slack});
    if (change) change->reference = targets()[0].reference();
    append(changes, change);
  }
  return changes;
}

std::vector<Change> RepairSearch::precompositions(const std::vector<Substitution>& shapes, std::size_t spared) {
  std::vector<Change> changes;
  for (const Substitution& shape : shapes) {
    for (const Target& target : targets()) {
      append(changes, try_stage(stage::kPrecomposition, [&] { return least_precomposition(target, shape, spared); }));
    }
  }
  return changes;
}

std::optional<Change> RepairSearch::locally(const Change& change, std::size_t reach, std::size_t most_rows) {
  const auto points = false_points(context_, profile_, change.value, reach);
  return points ? patched(profile_, change, *points, most_rows) : std::nullopt;
}

Proved RepairSearch::by_spare_terms(const Change& change) {
  const Term spare = combination(change.spare, "s");
  std::vector<Term> signs;
  for (const std::string& name : names_of(spare, Op::Hole)) signs.push_back(compare(hole(name), Op::GreaterEqual, 0));
  const bool above = bound_.limits_above();
  const Bound shape = bound_.with(bound_.relation, above ? change.value - spare : change.value + spare);
  const Proved lemma =
      by_fitting(context_, {{shape}}, {.constraint = all_of(signs), .plain = true, .observations = observations_});
  const Claim claim{{bound_.with(bound_.relation, change.value)}};
  return lemma ? by_deduction(context_, claim, {*lemma}) : std::nullopt;
}

std::optional<Repaired> RepairSearch::proved(const Change& change) {
  if (std::ranges::count(tried_, change.value) != 0) return std::nullopt;
  tried_.push_back(change.value);
  const Claim claim{{bound_.with(bound_.relation, change.value)}};
  set_activity("trying " + to_string(claim));
  if (find_counterexample(context_, claim, false)) return std::nullopt;
  Proved proof;
  if (!change.spare.empty()) proof = try_stage(stage::kCandidateTightening, [&] { return by_spare_terms(change); });
  if (!proof) proof = try_stage(stage::kCandidateInduction, [&] { return by_induction(context_, claim); });
  if (!proof && change.reference) {
    proof = try_stage(stage::kCandidateSubtracting, [&] { return by_subtracting(context_, claim.bounds[0]); });
    if (!proof)
      proof = try_stage(stage::kFromLemmas, [&] { return by_deduction(context_, claim, {*change.reference}); });
    if (!proof)
      proof = try_stage(stage::kCandidateTightening, [&] { return by_tightening(context_, claim.bounds[0]); });
  } else if (!proof && !targets_) {
    proof = try_stage(stage::kCandidateBriefUnfolding, [&] { return by_unfolding(context_, claim); });
    const auto route = moving_variables(bound_).size() == 1 ? by_tightening : by_subtracting;
    if (!proof && change.spare.empty())
      proof = try_stage(stage::kCandidateBriefTightening, [&] { return route(context_, claim.bounds[0]); });
  } else if (!proof && !try_stage(stage::kCandidateFar, [&] { return find_counterexample(context_, claim, true); })) {
    proof = try_stage(stage::kCandidateLongInduction, [&] { return by_induction(context_, claim); });
    if (!proof) proof = try_stage(stage::kCandidateUnfolding, [&] { return by_unfolding(context_, claim); });
    if (!proof) proof = by_any_lemma(context_, claim, solutions_);
  }
  // With a reference at hand, it may get a second try.
  if (!proof && !targets_) tried_.pop_back();
  if (!proof) return std::nullopt;
  return Repaired{*proof, change.edits};
}

double RepairSearch::price(const Change& change, const Target& target) {
  const bool is_line = moving_variables(bound_).size() == 1;
  const bool same_order = is_line ? !growth_order(bound_.value) || compare_growth(change.value, bound_.value) == 0
                                  : !dwarfs(profile_, change.value, bound_.value);
  const double raised = is_line ? 0 : static_cast<double>(faster_in(bound_, change.added, bound_.value).size());
  const auto difference = profile_.compile(change.value - bound_.value);
  double magnitude = 0;
  for (const Target::Sample& sample : target.samples()) {
    const double here = sample.weight > 0 ? to_double(profile_.number(difference, sample.point).value_or(0)) : 0;
    if (std::isfinite(here)) magnitude += sample.weight * std::log1p(std::abs(here));
  }
  return target.looseness(change.value) + price_of_reading(change.value, bound_.value) +
         kPriceOfOrder * (raised + (same_order ? 0 : 1)) + kPriceOfChange * magnitude;
}

std::optional<Repaired> RepairSearch::tightest(std::vector<Change> changes, const Target& target, bool patch) {
  std::multimap<double, Change> ranked;
  std::vector<Term> seen;
  for (Change& change : changes) {
    if (std::ranges::count(seen, change.value) + std::ranges::count(tried_, change.value) != 0) continue;
    seen.push_back(change.value);
    const std::optional<Change> whole =
        patch ? locally(change, 4 * kSpared, kSpared) : std::optional(std::move(change));
    if (whole) ranked.emplace(price(*whole, target), *whole);
  }
  std::size_t attempts = 0;
  for (const auto& entry : ranked) {
    if (find_counterexample(context_, {{bound_.with(bound_.relation, entry.second.value)}}, false)) continue;
    if (attempts++ == kMostProofs) break;
    if (auto repaired = try_stage(stage::kCandidate, [&] { return proved(entry.second); })) return repaired;
  }
  return std::nullopt;
}

std::optional<Repaired> RepairSearch::local() {
  const std::optional<Change> change = locally({bound_.value, {}}, kLongestScan, kMostRowsOfSearch);
  return change ? proved(*change) : std::nullopt;
}

std::optional<Repaired> RepairSearch::additive(const Term& fixed, const std::vector<Term>& given) {
  if (given.empty() && bound_.relation != Relation::Equal) {
    if (auto repaired = try_stage(stage::kFromDefect, [&] { return by_addition(); })) return repaired;
  }
  for (const Rational& slack : {Rational(1), ratio(11, 10), Rational(2)}) {
    std::vector<Change> changes = given.empty() ? additions(0, slack) : std::vector<Change>{};
    if (given.empty() && slack == 1) changes.insert(changes.end(), loose_.begin(), loose_.end());
    for (std::size_t i = 0; !given.empty() && i < targets().size(); ++i) {
      const Term base = bound_.value + fixed;
      append(changes, bound_.relation == Relation::Equal ? exact_addition(base, given, 0)
                                                         : least_addition(targets()[i], {base, given, 0, slack, true}));
    }
    if (auto repaired = tightest(std::move(changes), targets()[0])) return repaired;
  }
  return std::nullopt;
}

std::optional<Repaired> RepairSearch::precompose(const std::vector<Substitution>& shapes) {
  return tightest(precompositions(shapes, 0), targets()[0]);
}

// A few values, or the equation's own base cases, leave the bound as tight as it was everywhere else.
std::optional<Repaired> RepairSearch::small_patch() {
  const auto points = false_points(context_, profile_, bound_.value, 8 * kSpared);
  std::optional<Change> change;
  if (points && (points->size() <= kSpared || bound_.relation == Relation::Equal)) {
    change = patched(profile_, {bound_.value, {}}, *points, 2 * kSpared);
  } else if (bound_.variables.size() > 1) {
    change = Change{with_base_cases(context_.system, bound_, bound_.value), {{Edit::Kind::TookBaseCases}}};
  }
  return change ? proved(*change) : std::nullopt;
}

std::optional<Repaired> RepairSearch::combined() {
  for (const Rational& slack : {Rational(1), ratio(11, 10), Rational(2)}) {
    std::vector<Change> changes = additions(0, slack);
    for (Change& change : additions(kSpared, slack)) changes.push_back(std::move(change));
    if (slack == 1) {
      changes.insert(changes.end(), loose_.begin(), loose_.end());
      const auto shifts = [&] { return precompositions(plain_precompositions(bound_), 0); };
      for (Change& change : try_stage(stage::kPrecompositions, shifts)) {
        // `20*(1.2*n)` is better written `24*n`.
        if (is_constant(simplify(change.value / bound_.value)))
          change.value = with_added(bound_.value, simplify(change.value - bound_.value));
        changes.push_back(std::move(change));
      }
    }
    std::erase_if(changes, [&](const Change& change) {
      return bound_.variables.size() == 1 && compare_growth(change.value, bound_.value).value_or(0) != 0;
    });
    if (slack == 1) {
      append(changes, try_stage(stage::kScan, [&] { return locally({bound_.value, {}}, kLongestScan / 50, kSpared); }));
    }
    if (const Target& target = targets()[0]; target.limit() && differs_in_rate(*target.limit(), bound_.value)) {
      changes.push_back({*target.limit(), {{Edit::Kind::TookRate}}, target.reference()});
    }
    if (auto repaired = tightest(std::move(changes), targets()[0], true)) return repaired;
  }
  return std::nullopt;
}

// The last resort is a bound of the solution's own order.
std::optional<Repaired> RepairSearch::replacement() {
  const Target& target = targets()[0];
  std::vector<Change> changes = {{*target.limit(), {}, target.reference()}};
  const std::optional<Term> order = growth_order(*target.limit());
  if (order && !order->is(Op::Number) && bound_.relation != Relation::Equal) {
    std::vector<Term> rays = factors_of(*order);
    rays.emplace_back(1);
    append(changes, least_addition(target, {.base = 0, .rays = rays, .either_way = true}));
    rays.pop_back();
    for (const Term& lower : lower_order_terms(context_.system, bound_.with(bound_.relation, *order), true))
      rays.push_back(lower);
    append(changes, least_addition(target, {.base = 0, .rays = rays, .spared = 1, .either_way = true}));
  }
  if (bound_.relation != Relation::Equal) {
    for (const Change& change : refitted()) changes.push_back(change);
  }
  for (Change& change : changes)
    change.edits = {{bound_.relation == Relation::Equal ? Edit::Kind::TookSolution : Edit::Kind::TookFollower}};
  return tightest(std::move(changes), target, true);
}

std::optional<remark::FalseOrder> RepairSearch::false_order() {
  const Term& limit = *targets()[0].limit();
  const std::optional<Term> order = growth_order(limit);
  const std::optional<Term> old_order = growth_order(bound_.value);
  if (!order || !old_order || compare_growth(limit, bound_.value) == 0) return std::nullopt;
  const Relation claimed = bound_.relation == Relation::Equal ? Relation::BigTheta
                           : bound_.limits_above()            ? Relation::BigO
                                                              : Relation::BigOmega;
  for (const Outcome& side : solutions_.of(bound_.function)) {
    if (!contradicts(context_.system, side.claim.bounds[0], bound_.with(claimed, *old_order))) continue;
    if (const auto stated = checked_order(context_.system, bound_.with(bound_.relation, limit), order))
      return remark::FalseOrder{*old_order, side.claim, *stated};
  }
  return std::nullopt;
}

std::optional<Repaired> RepairSearch::from_targets() {
  try_stage(stage::kTargets, [&] { return targets().size(); });
  const bool replaceable = targets_ && targets()[0].limit();
  const auto wrong = replaceable ? try_stage(stage::kOrderRefutation, [&] { return false_order(); }) : std::nullopt;
  if (!wrong) {
    const Stage combining = loose_.empty() ? stage::kCombined.last_if(!replaceable) : stage::kCombinedBriefly;
    if (auto repaired = try_stage(combining, [&] { return combined(); })) return repaired;
    if (auto repaired = targets_ ? tightest(loose_, targets()[0]) : std::nullopt) return repaired;
  }
  std::optional<Repaired> repaired = replaceable ? replacement() : std::nullopt;
  if (repaired && wrong) repaired->remarks = {*wrong};
  return repaired;
}

std::optional<Repaired> RepairSearch::any() {
  if (auto repaired = try_stage(stage::kClamping, [&] { return clamped(); })) return repaired;
  if (auto repaired = try_stage(stage::kSmallPatch, [&] { return small_patch(); })) return repaired;
  if (bound_.relation == Relation::Equal) {
    // Interpolation needs no reference, so it comes before the work of finding one.
    const auto exact = exact_addition(bound_.value, rays_for(context_.system, Target(profile_, std::nullopt)), 0);
    if (auto repaired = exact ? try_stage(stage::kExactAddition, [&] { return proved(*exact); }) : std::nullopt)
      return repaired;
  } else if (auto repaired = try_stage(stage::kFromDefect, [&] { return by_addition(); })) {
    return repaired;
  }
  return from_targets();
}

}  // namespace knaster
