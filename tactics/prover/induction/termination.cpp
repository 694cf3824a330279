#include "tactics/prover/induction/termination.hpp"

#include "core/base/effort.hpp"
#include "core/base/override.hpp"
#include "core/syntax/costs.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/expected/least.hpp"
#include "tactics/prover/induction/ranks.hpp"

namespace knaster {

namespace induction {

namespace {

using Names = std::set<std::string>;

bool is_total(const Bound& bound) { return !bound.is_asymptotic() && bound.region().is(Op::True); }

bool shows_total(const Theorem& theorem, const std::string& function) {
  return std::ranges::any_of(theorem.claim().bounds,
                             [&](const Bound& bound) { return bound.function == function && is_total(bound); });
}

void add_totals(const Theorem& theorem, Names& totals) {
  for (const Bound& bound : theorem.claim().bounds) {
    if (is_total(bound) && !theorem.system().at(bound.function).least) totals.insert(bound.function);
  }
}

// The unknowns whose runs the plan's premises show to end.
Names totals_of(const Plan& plan) {
  Names totals;
  for (const Theorem& premise : plan.certificate.premises) add_totals(premise, totals);
  return totals;
}

// The user's ranks, padded to one length, if there is one for each unknown that the claim bounds.
std::optional<Ranks> given_ranks(const Context& context, const Claim& claim) {
  Ranks ranks;
  std::size_t length = 0;
  for (const Bound& bound : claim.bounds) {
    const std::vector<Term>* given = context.ranks.find(bound.function);
    if (given == nullptr) return std::nullopt;
    ranks[bound.function] = *given;
    length = std::max(length, given->size());
  }
  for (auto& entry : ranks) entry.second.resize(length, 0);
  return ranks;
}

Result follow_by_rank(const Context& context, const Claim& claim, Plan plan) {
  if (auto given = given_ranks(context, claim)) {
    plan.certificate.ranks = std::move(*given);
    return follow(context, claim, std::move(plan));
  }
  auto inferred = infer_ranks(context.system, claim, transitions_of(context, claim, plan));
  if (auto* ranks = std::get_if<Ranks>(&inferred)) {
    plan.certificate.ranks = std::move(*ranks);
    return follow(context, claim, std::move(plan));
  }
  // An obligation that fails whatever the order is the better reason, and no rank would help.
  Plan trusting = plan;
  trusting.certificate.assumed = claim.functions();
  if (bounds_least(context.system, claim)) return {.left = {0, Need::Kind::Rank, std::get<reason::NoRank>(inferred)}};
  if (Result result = follow(context, claim, trusting); !result.theorem) return result;
  for (Ranks& ranks : shaped_ranks(context.system, claim)) {
    plan.certificate.ranks = std::move(ranks);
    Result result = try_stage(stage::kShapedRank, [&] { return follow(context, claim, plan); });
    if (result.theorem) return result;
  }
  return {.left = {0, Need::Kind::Rank, std::get<reason::NoRank>(inferred)}};
}

// The proof that this unknown's runs end which a stored theorem already rests on.
std::optional<Theorem> stored_termination(const Context& context, const std::string& function) {
  const auto is_bare = [](const Bound& bound) { return bound.relation == Relation::Defined; };
  const std::vector<NamedTheorem> stored = context.theorems.mentioning(function);
  if (stored.empty() || context.ranks.contains(function)) return std::nullopt;
  for (const Theorem& premise : stored.front().theorem.certificate().premises) {
    if (shows_total(premise, function) && std::ranges::all_of(premise.claim().bounds, is_bare) &&
        premise.assumptions().empty() && premise.holds_in(context.system)) {
      return premise;
    }
  }
  return std::nullopt;
}

Claim definedness_of(const System& system, const Names& functions) {
  Claim claim;
  for (const std::string& name : functions) claim.bounds.push_back(bound_on(system.at(name), Relation::Defined, 0));
  return claim;
}

// Each theorem rereads the equations under it that are not plain, so a large system is cheaper to prove at once.
std::optional<Theorem> joint_termination(const Context& context, const Names& functions) {
  constexpr std::size_t kMostOneByOne = 24;
  if (context.memory->of<Findings>().joint_termination_failed) return std::nullopt;
  Plan plan;
  Names open;
  Names seen = functions;
  for (std::vector<std::string> waiting(seen.begin(), seen.end()); !waiting.empty();) {
    const std::string name = std::move(waiting.back());
    waiting.pop_back();
    spend(10);
    if (context.system.find(name) == nullptr) return std::nullopt;
    if (const auto stored = stored_termination(context, name)) {
      plan.certificate.premises.push_back(*stored);
      continue;
    }
    open.insert(name);
    std::ranges::copy_if(context.system.callees(name), std::back_inserter(waiting),
                         [&](const std::string& callee) { return seen.insert(callee).second; });
  }
  if (open.size() <= kMostOneByOne) return std::nullopt;
  const Result result = follow_by_rank(context, definedness_of(context.system, open), std::move(plan));
  context.memory->of<Findings>().joint_termination_failed = !result.theorem;
  return result.theorem;
}

void add_terminations(const Context& context, const Names& functions, Plan& plan);

// That a size is in its range; where that may be empty, only at the points where it is not.
std::optional<Theorem> range_theorem(const Context& context, const std::string& function) {
  const Equation& size = context.system.at(function);
  const std::optional<SizeRange> range = range_of_size(size);
  if (!range || context.system.group_of(function).size() > 1) return std::nullopt;
  Plan plan;
  add_terminations(context, names_of(range->low + range->high, Op::Call), plan);
  Claim claim{{bound_on(size, Relation::AtLeast, simplify(Term(Op::Ceil, {range->low}))),
               bound_on(size, Relation::AtMost, simplify(Term(Op::Floor, {range->high})))}};
  if (auto theorem = follow(context, claim, plan).theorem) return theorem;
  const Term filled = compare(claim.bounds[0].value, Op::LessEqual, claim.bounds[1].value);
  for (Bound& bound : claim.bounds) bound.condition = filled;
  return contains(filled, Op::Call) ? std::nullopt : follow(context, claim, plan).theorem;
}

void add_terminations(const Context& context, const Names& functions, Plan& plan) {
  if (const auto joint = joint_termination(context, functions)) return plan.certificate.premises.push_back(*joint);
  Names totals = totals_of(plan);
  for (const std::string& name : functions) {
    if (context.system.find(name) == nullptr || totals.contains(name)) continue;
    auto theorem = range_theorem(context, name);
    if (!theorem) theorem = stored_termination(context, name);
    if (!theorem) theorem = termination_of(context, name).theorem;
    if (!theorem && context.system.at(name).least) theorem = least_bounds(context, name, Relation::AtMost);
    if (!theorem) continue;
    plan.certificate.premises.push_back(*theorem);
    add_totals(*theorem, totals);
  }
}

}  // namespace

Result termination_of(const Context& context, const std::string& function) {
  constexpr int kDeepestChain = 200;
  const Names group = context.system.group_of(function);
  int& depth = context.memory->of<Findings>().depth;
  if (depth == kDeepestChain) {
    return {.left = {0, Need::Kind::Rank, reason::ChainTooDeep{kDeepestChain}}};
  }
  const Override<int> deeper(depth, depth + 1);
  return remembered<Result>(context.memory->of<Findings>().terminations, context, *group.begin(), [&] {
    Names outside;
    for (const std::string& name : group) {
      std::ranges::copy_if(context.system.callees(name), std::inserter(outside, outside.end()),
                           [&](const std::string& callee) { return !group.contains(callee); });
    }
    Plan plan;
    add_terminations(context, outside, plan);
    return follow_in_order(context, definedness_of(context.system, group), std::move(plan));
  });
}

Plan plan_for(const Context& context, const Claim& claim) {
  Names functions = claim.functions();
  for (const std::string& name : claim.functions()) functions.merge(names_of(context.system.at(name).body, Op::Call));
  Plan plan;
  add_terminations(context, functions, plan);
  return plan;
}

Result follow_in_order(const Context& context, const Claim& claim, Plan plan) {
  const Names totals = totals_of(plan);
  Names open;
  for (const Bound& bound : claim.bounds) {
    if (!totals.contains(bound.function)) open.insert(bound.function);
  }
  if (open.empty() || plan.unfold == 0) return follow(context, claim, std::move(plan));
  Result result = follow_by_rank(context, claim, plan);
  const auto is_assumed = [&](const std::string& name) {
    return std::ranges::any_of(context.assumed, [&](const std::string& each) {
      return context.system.find(each) != nullptr && !context.system.at(each).least &&
             context.system.group_of(each).contains(name);
    });
  };
  if (result.theorem || result.left.kind != Need::Kind::Rank || !std::ranges::all_of(open, is_assumed)) return result;
  plan.certificate.assumed = std::move(open);
  return follow(context, claim, std::move(plan));
}

}  // namespace induction
}  // namespace knaster
