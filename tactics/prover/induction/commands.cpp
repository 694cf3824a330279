// The tactics that the user names. Each looks for a counterexample, searches for a proof, and says what stopped it.
#include <fmt/format.h>

#include "core/syntax/printer.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/base/trial.hpp"
#include "tactics/prover/implication.hpp"
#include "tactics/prover/induction/cause.hpp"
#include "tactics/prover/induction/companions.hpp"
#include "tactics/prover/induction/prove.hpp"
#include "tactics/prover/induction/termination.hpp"
#include "tactics/recurrence/step_failures.hpp"
#include "tactics/sampling/counterexample.hpp"

namespace knaster {

namespace {

using induction::attempt;

constexpr int kDeepestDefaultUnfolding = 6;
constexpr std::size_t kMostSuspects = 4;

Outcome proved(const Claim& claim, Attempt found) {
  return {.claim = claim,
          .theorem = found.theorem,
          .details = {remark::Induction{*found.theorem}},
          .commands = std::move(found.commands)};
}

// Where the search stumbled, the claim itself may be false.
std::optional<Counterexample> counterexample_at(const Context& context, const Claim& claim, const Point& point) {
  for (const Bound& bound : claim.bounds) {
    if (bound.variables.size() != point.size() || bound.relation == Relation::Defined) continue;
    Bound there = bound;
    for (std::size_t i = 0; i < point.size(); ++i) there.fixed.try_emplace(bound.variables[i], point[i]);
    if (auto found = find_counterexample(context, {{there}}, false)) {
      found->bound = bound;
      return found;
    }
  }
  return std::nullopt;
}

Outcome failed(const Context& context, const Claim& claim, const Attempt& last,
               std::optional<StepFailure> failure = {}) {
  Outcome outcome{.claim = claim, .reason = last.reason};
  outcome.counterexample = try_stage(stage::kCheckFar, [&] { return find_counterexample(context, claim, true); });
  for (std::size_t i = 0; i < last.suspects.size() && i < kMostSuspects && !outcome.counterexample; ++i) {
    outcome.counterexample =
        try_stage(stage::kCheckSuspect, [&] { return counterexample_at(context, claim, last.suspects[i]); });
  }
  if (outcome.counterexample) return outcome;
  outcome.step_failure =
      failure ? std::move(failure)
              : try_stage(stage::kCheckStep, [&] { return find_step_failure(context, claim, last.suspects); });
  if (!outcome.step_failure) outcome.reason = induction::with_cause(context, claim, outcome.reason);
  return outcome;
}

// A point where the step fails that was not evaluated.
std::optional<StepFailure> failure_outside(const Context& context, const Claim& claim,
                                           const induction::Options& options) {
  Claim rest = claim;
  for (std::size_t i = 0; i < rest.bounds.size(); ++i) {
    const auto& set = options.evaluated[i];
    if (set) rest.bounds[i].condition = all_of({rest.bounds[i].condition, negation(set->condition)});
  }
  auto failure = try_stage(stage::kCheckStep, [&] { return find_step_failure(context, rest); });
  if (failure) failure->bound = claim.bounds.at(std::ranges::find(rest.bounds, failure->bound) - rest.bounds.begin());
  return failure;
}

// Some effort is kept back, to explain a failure.
Outcome settle(const Context& context, const Claim& claim, const std::function<Attempt()>& search) {
  if (auto point = try_stage(stage::kCheckNear, [&] { return find_counterexample(context, claim, false); })) {
    return {.claim = claim, .counterexample = std::move(point)};
  }
  Attempt found = try_stage(stage::kCheckProof, search);
  return found.theorem ? proved(claim, std::move(found)) : failed(context, claim, found);
}

}  // namespace

Outcome check(const Context& context, const Claim& claim) {
  // Most claims that are checked are inductive, and their proof costs less than the search for a point.
  const std::int64_t allowance = budget::kQuickInduction + budget::kQuickInductionPerBound * std::ssize(claim.bounds);
  const Attempt first = try_stage(stage::kQuickInduction.at_most(allowance),
                                  [&] { return attempt(context, claim, {.means = {false}, .bare = true}); });
  if (first.theorem && first.commands[0].verb == Verb::Check) return proved(claim, first);
  if (auto point = try_stage(stage::kCheckNear, [&] { return find_counterexample(context, claim, false); })) {
    return {.claim = claim, .counterexample = std::move(point)};
  }
  if (auto failure = try_stage(stage::kCheckStep, [&] { return find_step_failure(context, claim, first.suspects); })) {
    return failed(context, claim, first, std::move(failure));
  }
  Outcome outcome =
      first.theorem ? proved(claim, first) : settle(context, claim, [&] { return prove(context, claim, {false}); });
  if (outcome.proved()) outcome.commands = {{Verb::Check}};
  return outcome;
}

Outcome hybrid(const Context& context, const Claim& claim, const std::optional<Term>& on) {
  if (!on) return settle(context, claim, [&] { return prove(context, claim); });
  induction::Options options{.means = {false}};
  for (const Bound& bound : claim.bounds) {
    const auto is_own = [&](const std::string& name) { return std::ranges::count(bound.variables, name) > 0; };
    if (!std::ranges::all_of(free_variables(*on), is_own)) {
      options.evaluated.emplace_back();
      continue;
    }
    options.evaluated.push_back(contains(*on, Op::Call) ? std::nullopt
                                                        : induction::enclose(context.system, bound, *on));
    if (!options.evaluated.back()) {
      throw InputError(fmt::format("`{}` does not bound a finite set of points", to_string(*on)), on->span(),
                       "bound every variable, or leave out `on` and let `hybrid` find the set");
    }
  }
  Outcome outcome = settle(context, claim, [&] {
    Attempt found = attempt(context, claim, options);
    found.commands = {{Verb::Hybrid, *on}};
    return found;
  });
  if (outcome.step_failure) outcome.step_failure = failure_outside(context, claim, options);
  return outcome;
}

Outcome unfold(const Context& context, const Claim& claim, std::optional<int> times) {
  return settle(context, claim, [&] {
    Attempt found;
    for (int depth = times.value_or(2); depth <= times.value_or(kDeepestDefaultUnfolding) && !found.theorem; ++depth) {
      found = prove(context, claim, {.unfold = depth});
    }
    return found;
  });
}

Outcome transfer(const Context& context, const Claim& claim) {
  if (std::ranges::none_of(claim.bounds, [](const Bound& bound) { return contains(bound.value, Op::Call); })) {
    throw InputError("`transfer` compares two unknowns, and the goal names only one", {},
                     "propose a claim such as `f(n) <= g(n)`");
  }
  Outcome outcome = settle(context, claim, [&] { return attempt(context, claim, {.unfold_bounds = true}); });
  if (outcome.proved()) outcome.commands = {{Verb::Transfer}};
  return outcome;
}

Outcome terminates(const Context& context, const std::string& function) {
  const Claim claim{{bound_on(context.system.at(function), Relation::Defined, 0)}};
  const auto search = [&]() -> Attempt {
    const induction::Result alone = induction::termination_of(context, function);
    // With nested calls, or a division by the unknown, it takes a bound to see that the run ends.
    const auto theorem = alone.theorem ? alone.theorem : induction::companions_of(context, function);
    // A stored theorem may show that the runs end, but not that the given rank drops.
    if (!theorem && context.ranks.contains(function)) return {.reason = alone.left.reason};
    Attempt found = deduce(context, claim, theorem ? std::vector{*theorem} : std::vector<Theorem>{});
    return found.theorem ? found : Attempt{.reason = alone.left.reason};
  };
  Attempt found = try_stage(stage::kCheckProof, search);
  found.commands = {{Verb::Terminates}};
  return found.theorem ? proved(claim, std::move(found)) : Outcome{.claim = claim, .reason = found.reason};
}

std::optional<std::vector<Term>> find_rank(const Context& context, const std::string& function) {
  auto theorem = induction::termination_of(context, function).theorem;
  if (!theorem) theorem = induction::companions_of(context, function);
  return theorem ? rank_in(*theorem, function) : std::nullopt;
}

std::optional<std::vector<Term>> rank_in(const Theorem& theorem, const std::string& function) {
  const Certificate& certificate = theorem.certificate();
  if (certificate.ranks.contains(function)) return certificate.ranks.at(function);
  for (const Theorem& premise : certificate.premises) {
    if (auto rank = premise.claim().functions().contains(function) ? rank_in(premise, function) : std::nullopt)
      return rank;
  }
  return std::nullopt;
}

}  // namespace knaster
