#include "tactics/strategy/expected/expected.hpp"

#include <algorithm>

#include "core/kernel/least.hpp"
#include "core/kernel/orders.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/base/trial.hpp"
#include "tactics/prover/expected/programs.hpp"
#include "tactics/prover/expected/step_fit.hpp"
#include "tactics/sampling/counterexample.hpp"
#include "tactics/sampling/sampler.hpp"
#include "tactics/strategy/loops/loops.hpp"
#include "tactics/strategy/solve/stand_ins.hpp"
#include "tactics/synthesis/fit.hpp"

namespace knaster {
namespace {

constexpr std::size_t kPointsAgainstBounds = 96;
constexpr int kReachAgainstBounds = 1 << 24;

Outcome outcome_of_attempt(const Claim& claim, const Attempt& attempt) {
  Outcome outcome{.claim = claim, .theorem = attempt.theorem, .reason = attempt.reason, .commands = attempt.commands};
  if (attempt.theorem) outcome.details = {remark::Induction{*attempt.theorem}};
  return outcome;
}

// The exact solution, or else the sides that are found.
std::vector<Theorem> least_theorems(const Context& context, const std::string& function) {
  std::vector<Theorem> found;
  const bool program = is_program(context.system, function);
  for (const Relation relation : {Relation::Equal, Relation::AtMost, Relation::AtLeast}) {
    if (program) break;
    const auto theorem = try_stage(stage::kLeastSolution, [&] { return least_bounds(context, function, relation); });
    if (theorem) found.push_back(*theorem);
    // A lower bound needs an upper one.
    if (relation == Relation::Equal ? theorem.has_value() : !theorem) break;
  }
  if (const auto upper = found.empty() ? bound_program(context, function).upper : std::nullopt)
    found.push_back(*upper->theorem);
  return found;
}

std::optional<Outcome> refuted_by_bound(const System& system, const Claim& claim, const Bound& bound,
                                        const Theorem& theorem) {
  const auto proved = std::ranges::find(theorem.claim().bounds, bound.function, &Bound::function);
  if (proved == theorem.claim().bounds.end() || !theorem.assumptions().empty()) return std::nullopt;
  for (const Point& point : Sampler(region_of(system, bound)).sample(kPointsAgainstBounds, kReachAgainstBounds)) {
    const std::vector<Term> at(point.begin(), point.end());
    if (trial(budget::kPoint, [&] { return excludes_at(system, *proved, bound, at); }).result != true) continue;
    const auto verdict = OrderRules::refute(system, claim, theorem, at);
    if (!std::holds_alternative<Disproof>(verdict)) continue;
    const auto value = [&](const Bound& of) {
      return Evaluator(system).precise_value(substitute(of.value, bind_all(of.variables, at)));
    };
    return Outcome{.claim = claim,
                   .counterexample = Counterexample{bound, point, value(*proved), value(bound)},
                   .contrary = theorem,
                   .disproof = std::get<Disproof>(verdict)};
  }
  return std::nullopt;
}

std::optional<Outcome> by_least_solution(const Context& context, const Claim& claim) {
  std::vector<Theorem> theorems;
  std::set<std::string> seen;
  for (const Bound& bound : claim.bounds) {
    if (!seen.insert(bound.function).second) continue;
    for (const Theorem& each : least_theorems(context, bound.function)) theorems.push_back(each);
  }
  std::vector<Theorem> known = theorems;
  for (const Theorem& each : context.theorems.bearing_on(context.system, claim)) known.push_back(each);
  for (const Bound& bound : claim.bounds) {
    for (const Theorem& theorem : known) {
      if (auto refuted = refuted_by_bound(context.system, claim, bound, theorem)) return refuted;
    }
  }
  const Attempt attempt = deduce(context, claim, theorems);
  if (!attempt.theorem) return std::nullopt;
  Outcome outcome = outcome_of_attempt(claim, attempt);
  outcome.commands = {{Verb::Auto}};
  return outcome;
}

// Through the same bound with the base cases kept, or that with one variable moved by 1.
std::optional<Outcome> by_nearby_bound(const Context& context, const Claim& claim) {
  const Bound& bound = claim.bounds[0];
  if (claim.bounds.size() > 1 || bound.relation == Relation::Equal) return std::nullopt;
  std::vector<Term> values = {bound.value};
  for (const std::string& name : bound.variables) {
    if (!free_variables(bound.value).contains(name)) continue;
    values.push_back(simplify(substitute(bound.value, {{name, variable(name) + (bound.limits_above() ? -1 : 1)}})));
  }
  for (const Term& value : values) {
    const Claim stronger{{with_base_cases(context.system, bound.with(bound.relation, value))}};
    const std::optional<Theorem> lemma = prove_least(context, stronger).theorem;
    if (!lemma) continue;
    Outcome outcome = outcome_of_attempt(claim, deduce(context, claim, {*lemma}));
    outcome.commands = {{Verb::Strengthen, stronger}};
    if (outcome.proved()) return outcome;
  }
  return std::nullopt;
}

// The side of the theorem that speaks of this unknown, as a theorem of its own.
std::optional<Outcome> own_side(const Context& context, const Theorem& theorem, const std::string& function) {
  const Claim claim{{*std::ranges::find(theorem.claim().bounds, function, &Bound::function)}};
  Outcome outcome = outcome_of_attempt(claim, deduce(context, claim, {theorem}));
  outcome.commands = {{claim == theorem.claim() ? Verb::Check : Verb::Auto}};
  return outcome.proved() ? std::optional(outcome) : std::nullopt;
}

std::vector<Term> least_additions(const Bound& bound) {
  Term affine = hole("added");
  for (const std::string& name : bound.variables) affine = affine + hole("added " + name) * variable(name);
  return {hole("added"), affine, hole("added factor") * bound.value + hole("added")};
}

Outcome as_repair(const Bound& before, Outcome outcome, Edit::Kind kind) {
  const Term change = outcome.claim.bounds[0].value - before.value;
  const bool lowers = kind == Edit::Kind::Added && !before.limits_above();
  const Edit edit{lowers ? Edit::Kind::Subtracted : kind, simplify(lowers ? -change : change)};
  outcome.details.insert(outcome.details.begin(), remark::Repair{{{before}}, outcome.claim, {edit}});
  return outcome;
}

Outcome repair_least_bound(const Context& context, const Bound& bound, const std::optional<Term>& added) {
  if (Outcome own = added ? Outcome{} : settle_least(context, {{bound}}); own.proved()) {
    own.details.insert(own.details.begin(), remark::kNeedsNoRepair);
    return own;
  }
  for (const Term& term : added ? std::vector{*added} : least_additions(bound)) {
    const Claim shape{{bound.with(bound.relation, bound.value + term)}};
    Outcome outcome = shape.holes().empty() ? check(context, shape) : fit_least(context, shape);
    if (!added) std::erase_if(outcome.details, [](const Remark& each) { return each.as<remark::Holes>() != nullptr; });
    if (outcome.proved() || shape.holes().empty()) return as_repair(bound, outcome, Edit::Kind::Added);
  }
  for (const Theorem& theorem : added ? std::vector<Theorem>{} : least_theorems(context, bound.function)) {
    const Bound& found = *std::ranges::find(theorem.claim().bounds, bound.function, &Bound::function);
    const Term value = substitute(found.value, bind_all(found.variables, variables(bound.variables)));
    const Claim claim{{bound.with(bound.relation, value)}};
    if (const Attempt attempt = deduce(context, claim, {theorem}); attempt.theorem)
      return as_repair(bound, outcome_of_attempt(claim, attempt), Edit::Kind::TookFollower);
  }
  return {.claim = {{bound}}, .reason = added ? reason::kNoAddition : reason::kNoNearBound};
}

}  // namespace

Outcome settle_least(const Context& context, const Claim& claim) {
  if (!context.theorems.bearing_on(context.system, claim).empty()) {
    const Attempt attempt = try_stage(stage::kAutoTheorems, [&] { return deduce(context, claim, {}); });
    if (attempt.theorem) return outcome_of_attempt(claim, attempt);
  }
  if (auto wrong = try_stage(stage::kAutoNear, [&] { return find_counterexample(context, claim, false); }))
    return {.claim = claim, .counterexample = std::move(wrong)};
  if (const Attempt attempt = prove_least(context, claim); attempt.theorem) return outcome_of_attempt(claim, attempt);
  for (const auto route : {by_nearby_bound, by_least_solution}) {
    if (auto outcome = try_stage(stage::kLeastSolution, [&] { return route(context, claim); })) return *outcome;
  }
  return hybrid(context, claim);
}

Outcome fit_least(const Context& context, const Claim& claim) {
  const auto values = try_stage(stage::kLeastTemplate, [&] { return fit_steps(context.system, claim); });
  if (!values) return {.claim = claim, .reason = reason::kNoHoleValues};
  const Claim filled = with_hole_values(claim, *values);
  const Attempt attempt = prove(context, filled);
  if (!attempt.theorem) return {.claim = claim, .reason = reason::CandidateNotProved{filled, attempt.reason}};
  Outcome outcome = outcome_of_attempt(filled, attempt);
  outcome.details.emplace_back(remark::Holes{{values->begin(), values->end()}});
  return outcome;
}

Outcome repair_least(const Context& context, const Claim& claim, const std::optional<Term>& added) {
  if (claim.bounds.size() == 1) return repair_least_bound(context, claim.bounds[0], added);
  Claim repaired;
  std::vector<Theorem> theorems;
  for (const Bound& bound : claim.bounds) {
    Outcome part = settle_least(context, {{bound}});
    if (!part.proved()) part = repair_least_bound(context, bound, added);
    if (!part.proved()) return {.claim = claim, .reason = reason::kNoNearBound};
    repaired.bounds.push_back(part.claim.bounds[0]);
    theorems.push_back(*part.theorem);
  }
  return outcome_of_attempt(repaired, deduce(context, repaired, theorems));
}

Outcome fit_at_ends_of_sizes(const Context& context, const Claim& claim) {
  for (const bool top : {true, false}) {
    const std::optional<System> stand_in = with_sizes_at_end(context.system, claim.bounds[0].function, top);
    if (!stand_in) break;
    Outcome outcome = try_stage(
        stage::kStandIn, [&] { return fit({*stand_in}, claim); }, Outcome{.claim = claim});
    if (!outcome.proved()) continue;
    const Attempt attempt = try_stage(stage::kStandIn, [&] { return prove(context, outcome.claim); });
    outcome.theorem = attempt.theorem;
    outcome.commands = attempt.commands;
    if (outcome.proved()) return outcome;
  }
  return {.claim = claim};
}

Solution solve_least(const Context& context, const std::string& function) {
  Solution solution;
  solution.no_upper = reason::Error{"no template is an inductive bound, and the solution may be infinite"};
  solution.no_lower = reason::Error{"none was found that meets the rule for lower bounds, which needs an upper bound"};
  for (const Theorem& theorem : least_theorems(context, function)) {
    const Bound& first = theorem.claim().bounds[0];
    const std::optional<Outcome> side = own_side(context, theorem, function);
    if (!side) continue;
    if (first.limits_above()) std::tie(solution.upper, solution.no_upper) = std::pair(side, Reason());
    if (first.limits_below()) std::tie(solution.lower, solution.no_lower) = std::pair(side, Reason());
    solution.exact = first.relation == Relation::Equal;
  }
  return solution;
}

std::optional<System> with_closed_form(const Context& context, const std::string& function) {
  std::vector<Theorem> theorems;
  for (const NamedTheorem& stored : context.theorems.mentioning(function)) theorems.push_back(stored.theorem);
  if (const auto found =
          try_stage(stage::kLeastSolution, [&] { return least_bounds(context, function, Relation::Equal); }))
    theorems.push_back(*found);
  for (const Theorem& theorem : theorems) {
    for (const Bound& bound : theorem.claim().bounds) {
      if (bound.function != function || bound.relation != Relation::Equal || !bound.region().is(Op::True) ||
          contains(bound.value, Op::Call) || !theorem.assumptions().empty() || !theorem.holds_in(context.system)) {
        continue;
      }
      System system = context.system;
      system.define({function, bound.variables, bound.value, bound.extent(system)});
      return system;
    }
  }
  return std::nullopt;
}

}  // namespace knaster
