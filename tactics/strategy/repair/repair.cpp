#include "tactics/strategy/repair/repair.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/syntax/printer.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/prover/proving.hpp"
#include "tactics/recurrence/calls.hpp"
#include "tactics/sampling/counterexample.hpp"
#include "tactics/strategy/auto.hpp"
#include "tactics/strategy/entry/generalise.hpp"
#include "tactics/strategy/repair/search.hpp"
#include "tactics/strategy/strengthen/routes.hpp"

namespace knaster {
namespace {

constexpr std::size_t kMostPoints = 100'000;
constexpr std::size_t kMostRows = 200;

// The bounds that a repair is to change: all, unless induction proves some but not all.
std::vector<bool> in_need(const Context& context, const Claim& claim) {
  std::vector<bool> needy(claim.bounds.size(), true);
  if (needy.size() == 1) return needy;
  const auto is_false = [&](const Bound& bound) {
    return try_stage(stage::kFalseBound, [&] { return find_counterexample(context, {{bound}}, true); }).has_value();
  };
  std::transform(claim.bounds.begin(), claim.bounds.end(), needy.begin(), is_false);
  for (std::size_t i = 0; i < needy.size() && std::ranges::count(needy, true) == 0; ++i) {
    needy[i] = !try_stage(stage::kTrueBound, [&] { return by_induction(context, {{claim.bounds[i]}}); });
  }
  if (std::ranges::count(needy, true) == 0) needy.flip();
  return needy;
}

// The old claim at its first false point, beside the new one.
std::optional<remark::MendedPoint> mended_point(const Context& context, const Claim& before, const Claim& after) {
  const auto wrong = find_counterexample(context, before, false);
  if (!wrong) return std::nullopt;
  for (const Bound& bound : after.bounds) {
    const bool same_side =
        bound.limits_above() == wrong->bound.limits_above() && bound.limits_below() == wrong->bound.limits_below();
    if (bound.function != wrong->bound.function || !same_side) continue;
    Profile profile(context.system, bound);
    const Term old_value = substitute(wrong->bound.value, bind_all(wrong->bound.variables, variables(bound.variables)));
    const Point& point = wrong->point;
    return remark::MendedPoint{{bound.variables, point},
                               profile.precise(bound.subject(), point),
                               profile.precise(old_value, point),
                               profile.precise(bound.value, point)};
  }
  return std::nullopt;
}

bool is_other_repair(const Remark& remark) { return remark.as<remark::OtherRepair>() != nullptr; }

Outcome reported(const Context& context, const Claim& before, Repaired repaired) {
  Outcome& outcome = repaired.proof;
  if (outcome.claim == before) {
    if (outcome.proved()) outcome.details.insert(outcome.details.begin(), remark::kNeedsNoRepair);
    return outcome;
  }
  Remarks details = {remark::Repair{before, outcome.claim, repaired.edits}};
  std::ranges::remove_copy_if(repaired.remarks, std::back_inserter(details), is_other_repair);
  if (outcome.proved()) {
    if (const auto point = try_stage(stage::kMendedPoint, [&] { return mended_point(context, before, outcome.claim); }))
      details.push_back(*point);
    const bool evaluated = !outcome.commands.empty() && outcome.commands.back().verb == Verb::Hybrid;
    if (outcome.details.empty())
      details.emplace_back(evaluated ? remark::kStepHoldsBeyondFiniteSet : remark::kStepHolds);
  }
  outcome.details.insert(outcome.details.begin(), details.begin(), details.end());
  std::ranges::copy_if(repaired.remarks, std::back_inserter(outcome.details), is_other_repair);
  return outcome;
}

void require_constants(const Claim& claim) {
  if (claim.is_asymptotic())
    throw InputError("an asymptotic claim has no constants to repair", {},
                     "`auto` proves it, or shows the order that holds");
}

// Applies a change that needs no search, and checks the result.
Outcome given(const Context& context, const Claim& claim, const std::function<Change(const Bound&)>& change) {
  require_constants(claim);
  Claim changed = claim;
  std::vector<Edit> edits;
  const std::vector<bool> needy = in_need(context, claim);
  for (std::size_t i = 0; i < needy.size(); ++i) {
    if (!needy[i] || claim.bounds[i].variables != claim.bounds[0].variables) continue;
    const Change made = change(claim.bounds[i]);
    changed.bounds[i].value = made.value;
    if (edits != made.edits) edits.insert(edits.end(), made.edits.begin(), made.edits.end());
  }
  return reported(context, claim, {automatic(context, changed), edits});
}

using Search = std::function<std::optional<Repaired>(const Context&, const Bound&, Solutions&)>;

std::optional<Repaired> repair_each(const Context& context, const Claim& claim, Solutions& solutions,
                                    const Search& search) {
  if (claim.bounds.size() == 1) return search(context, claim.bounds[0], solutions);
  Repaired whole;
  std::vector<Outcome> parts;
  for (const Bound& bound : claim.bounds) {
    const Context known = knowing(context, parts);
    const Proved as_it_is = try_stage(stage::kKeptBound, [&] { return by_induction(known, {{bound}}); });
    const Stage repairing = stage::kRepairBound.last_if(&bound == &claim.bounds.back());
    const std::optional<Repaired> part =
        as_it_is ? Repaired{*as_it_is, {}} : try_stage(repairing, [&] { return search(known, bound, solutions); });
    if (!part) return std::nullopt;
    parts.push_back(part->proof);
    for (const Bound& mended : part->proof.claim.bounds) whole.proof.claim.bounds.push_back(mended);
    for (const Edit& edit : part->edits) {
      whole.edits.push_back(edit);
      if (bound.relation != Relation::Equal) whole.edits.back().above = bound.limits_above();
    }
    // The command for another repair would change every bound.
    std::ranges::remove_copy_if(part->remarks, std::back_inserter(whole.remarks), is_other_repair);
  }
  Proved proof = try_stage(stage::kRepairedTogether, [&] { return by_induction(context, whole.proof.claim); });
  if (!proof && (proof = by_deduction(context, whole.proof.claim, parts))) proof->details = {remark::kEachByItself};
  if (!proof) return std::nullopt;
  whole.proof = *proof;
  return whole;
}

Outcome searched(const Context& context, const Claim& claim, const Search& search, Reason failure) {
  require_constants(claim);
  const auto wrong = try_stage(stage::kRepairPoint, [&] { return find_counterexample(context, claim, true); });
  if (!wrong) {
    const Proved as_it_is = try_stage(stage::kUnrepaired, [&] { return std::optional(automatic(context, claim)); });
    if (as_it_is && as_it_is->proved()) return reported(context, claim, {*as_it_is, {}});
  }
  Solutions solutions(context);
  auto repaired = try_stage(stage::kRepair, [&]() -> std::optional<Repaired> {
    if (!lacks_rank(context, claim)) return repair_each(context, claim, solutions, search);
    failure = reason::kNotTerminating;
    return std::nullopt;
  });
  if (repaired && !wrong && repaired->remarks.empty()) repaired->remarks = {remark::kMayBeTrue};
  if (repaired) return reported(context, claim, *repaired);
  if (wrong) return {.claim = claim, .counterexample = wrong, .details = {remark::NotRepaired{failure}}};
  return {.claim = claim, .reason = failure};
}

std::optional<Repaired> any_repair(const Context& context, const Bound& bound, Solutions& solutions) {
  if (const auto loosened = try_stage(stage::kGeneralising, [&] { return loosened_from_entry(context, bound); }))
    return Repaired{loosened->proof,
                    {{bound.limits_above() ? Edit::Kind::Added : Edit::Kind::Subtracted, loosened->change}}};
  RepairSearch search(context, bound, solutions);
  std::optional<Repaired> repaired = search.any();
  for (const Remark& remark : repaired ? search.remarks_on(*repaired) : Remarks{}) repaired->remarks.push_back(remark);
  return repaired;
}

bool has_equality(const Claim& claim) {
  return std::ranges::count(claim.bounds, Relation::Equal, &Bound::relation) != 0;
}

std::optional<Repaired> by_sides(const Context& context, const Bound& bound, Solutions& solutions) {
  if (bound.relation != Relation::Equal) return any_repair(context, bound, solutions);
  const Claim sides{{bound.with(Relation::AtLeast, bound.value), bound.with(Relation::AtMost, bound.value)}};
  std::optional<Repaired> repaired = repair_each(context, sides, solutions, any_repair);
  if (repaired) repaired->edits.insert(repaired->edits.begin(), {Edit::Kind::SplitEquality});
  return repaired;
}

Change solution_on(const Context& context, const Bound& bound, const Term& on) {
  Bound part = bound;
  part.condition = all_of({bound.condition, on});
  const Term body = simplify(body_of(context.system, bound), part.extent(context.system));
  const std::vector<Point> points = Profile(context.system, part).first(kMostPoints + 1);
  if (points.empty()) throw InputError(fmt::format("no point of the goal's region has {}", to_string(on)));
  if (points.size() <= kMostPoints) {
    Profile profile(context.system, bound);
    if (const auto change = patched(profile, {bound.value, {}}, points, kMostRows)) return *change;
  } else if (!contains(body, Op::Call)) {
    return {if_else(on, body, bound.value), {{.kind = Edit::Kind::TookOwnValue, .where = on}}};
  }
  throw InputError(fmt::format("the solution cannot be listed at every point with {}", to_string(on)), {},
                   "name a small finite set, or say what to put there: `repair local on COND with E`");
}

// The terms that each hole multiplies, if the holes enter linearly.
std::vector<Term> hole_factors(const Term& term, Term& fixed) {
  Substitution zeros;
  for (const std::string& name : names_of(term, Op::Hole)) zeros.emplace(name, 0);
  fixed = simplify(fill_holes(term, zeros));
  Term rebuilt = fixed;
  std::vector<Term> factors;
  for (const auto& entry : zeros) {
    Substitution unit = zeros;
    unit[entry.first] = 1;
    factors.push_back(simplify(fill_holes(term, unit) - fixed));
    rebuilt = rebuilt + hole(entry.first) * factors.back();
  }
  return simplify(rebuilt - term) == Term(0) ? factors : std::vector<Term>{};
}

// The values that make the step hold, which `fit` finds however the holes enter.
std::optional<Repaired> fitted(const Context& context, const Bound& bound, const Term& value, Edit edit) {
  Outcome outcome = fit(context, {{bound.with(bound.relation, value)}}, {}, &edit.holes);
  if (!outcome.proved()) return std::nullopt;
  outcome.details.clear();
  return Repaired{outcome, {edit}};
}

}  // namespace

Outcome repair_local(const Context& context, const Claim& claim, const std::optional<Term>& on,
                     const std::optional<Term>& with) {
  if (!on && !with) {
    return searched(
        context, claim,
        [](auto& known, auto& bound, auto& solutions) { return RepairSearch(known, bound, solutions).local(); },
        reason::kNoLocalRepair);
  }
  return given(context, claim, [&](const Bound& bound) -> Change {
    if (!with) return solution_on(context, bound, *on);
    std::optional<Term> where = on;
    if (!where) {
      Profile profile(context.system, bound);
      const auto points = false_points(context, profile, bound.value, kMostPoints);
      if (!points)
        throw InputError("the bound does not seem to be false at only finitely many points", {},
                         "name the set: `repair local on COND with E`");
      if (points->empty()) return {bound.value, {}};
      where = condition_for(profile, *points);
    }
    return {if_else(*where, *with, bound.value), {{Edit::Kind::Took, *with, *where}}};
  });
}

Outcome repair_additive(const Context& context, const Claim& claim, const std::optional<Term>& added) {
  if (added && !contains(*added, Op::Hole)) {
    return given(context, claim, [&](const Bound& bound) {
      return Change{with_added(bound.value, *added), {{Edit::Kind::Added, *added}}};
    });
  }
  const Search search = [&](const Context& known, const Bound& bound, Solutions& solutions) -> std::optional<Repaired> {
    if (!added) return RepairSearch(known, bound, solutions).additive();
    auto inductive = try_stage(stage::kGivenHoles, [&] {
      return fitted(known, bound, bound.value + *added, {Edit::Kind::Added, *added});
    });
    if (inductive) return inductive;
    Term fixed;
    const std::vector<Term> factors = hole_factors(*added, fixed);
    return factors.empty() ? std::nullopt : RepairSearch(known, bound, solutions).additive(fixed, factors);
  };
  return searched(context, claim, search, added ? reason::kNoHoleValues : reason::kNoAddition);
}

Outcome repair_precompose(const Context& context, const Claim& claim, const std::optional<Substitution>& change) {
  if (change && std::ranges::none_of(*change, [](const auto& entry) { return contains(entry.second, Op::Hole); })) {
    return given(context, claim, [&](const Bound& bound) {
      return Change{with_arguments(bound.value, *change), {{.kind = Edit::Kind::Substituted, .change = *change}}};
    });
  }
  const Search search = [&](const Context& known, const Bound& bound, Solutions& solutions) {
    auto repaired = try_stage(stage::kGivenHoles.last_if(!change), [&] {
      return RepairSearch(known, bound, solutions)
          .precompose(change ? std::vector{*change} : plain_precompositions(bound));
    });
    if (repaired || !change) return repaired;
    return fitted(known, bound, substitute(bound.value, *change), {.kind = Edit::Kind::Substituted, .change = *change});
  };
  return searched(context, claim, search, change ? reason::kNoHoleValues : reason::kNoPrecomposition);
}

Outcome repair_sides(const Context& context, const Claim& claim) {
  return searched(context, claim, by_sides, reason::kNoNearBound);
}

Outcome repair(const Context& context, const Claim& claim) {
  if (!has_equality(claim)) return repair_sides(context, claim);
  const auto formula = [&] { return searched(context, claim, any_repair, reason::kNoExactFormula); };
  Outcome exact = try_stage(stage::kEquality, formula, Outcome{.claim = claim});
  if (exact.proved()) return exact;
  // Two bounds say something else than an equality does, so they are offered and not taken.
  const Outcome sides = repair_sides(context, claim);
  if (sides.proved()) {
    exact.details.emplace_back(remark::ProvableSides{sides.claim});
    exact.suggestions.push_back({Verb::RepairSides});
  }
  return exact;
}

}  // namespace knaster
