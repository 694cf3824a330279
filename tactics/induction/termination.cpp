#include "tactics/induction/termination.hpp"

#include "core/base/effort.hpp"
#include "tactics/induction/ranks.hpp"

namespace knaster {

std::shared_ptr<Memory> Context::new_memory() { return std::make_shared<Memory>(); }

namespace induction {

namespace {

bool shows_total(const Theorem& theorem, const std::string& function) {
  return std::ranges::any_of(theorem.claim().bounds, [&](const Bound& bound) {
    return bound.function == function && !bound.is_asymptotic() && bound.region().is(Op::True);
  });
}

bool is_total(const Plan& plan, const std::string& function) {
  return std::ranges::any_of(plan.certificate.premises,
                             [&](const Theorem& each) { return shows_total(each, function); });
}

// The user's ranks, padded to one length, if there is one for each unknown that the claim bounds.
std::optional<Ranks> given_ranks(const Context& context, const Claim& claim) {
  Ranks ranks;
  std::size_t length = 0;
  for (const Bound& bound : claim.bounds) {
    if (!context.ranks.contains(bound.function)) return std::nullopt;
    length = std::max(length, (ranks[bound.function] = context.ranks.at(bound.function)).size());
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
  if (Result result = follow(context, claim, trusting); !result.theorem) return result;
  for (Ranks& ranks : shaped_ranks(context.system, claim)) {
    plan.certificate.ranks = std::move(ranks);
    auto result = within(30 * kMillisecond, [&] { return follow(context, claim, plan); });
    if (result && result->theorem) return *result;
  }
  return {.left = {0, Need::Kind::Rank,
                   "no rank was found that drops at " + std::get<std::string>(inferred) +
                       ", so the run may not end; give one with `terminates by`, or `assume terminates`"}};
}

void add_terminations(const Context& context, const std::set<std::string>& functions, Plan& plan) {
  for (const std::string& name : functions) {
    if (context.system.find(name) == nullptr || is_total(plan, name)) continue;
    if (const auto theorem = termination_of(context, name).theorem) plan.certificate.premises.push_back(*theorem);
  }
}

}  // namespace

std::set<std::string> group_of(const System& system, const std::string& function) {
  // Backward from the unknown, along the calls of those that it reaches.
  std::map<std::string, std::vector<std::string>> callers;
  for (const std::string& name : system.reachable({function})) {
    const Equation* equation = system.find(name);
    if (equation == nullptr) continue;
    for (const std::string& callee : names_of(equation->body, Op::Call)) callers[callee].push_back(name);
  }
  std::set<std::string> group = {function};
  for (std::vector<std::string> waiting = {function}; !waiting.empty();) {
    const std::vector<std::string>& found = callers[waiting.back()];
    waiting.pop_back();
    std::ranges::copy_if(found, std::back_inserter(waiting),
                         [&](const auto& name) { return group.insert(name).second; });
  }
  return group;
}

Result termination_of(const Context& context, const std::string& function) {
  const std::set<std::string> group = group_of(context.system, function);
  return remembered<Result>(context.memory->terminations, context, *group.begin(), [&] {
    Claim claim;
    std::set<std::string> outside;
    for (const std::string& name : group) {
      const Equation& equation = context.system.at(name);
      claim.bounds.push_back(bound_on(equation, Relation::Defined, 0));
      outside.merge(names_of(equation.body, Op::Call));
    }
    std::erase_if(outside, [&](const std::string& name) { return group.contains(name); });
    Plan plan;
    add_terminations(context, outside, plan);
    return follow_in_order(context, claim, std::move(plan));
  });
}

Plan plan_for(const Context& context, const Claim& claim) {
  std::set<std::string> functions = claim.functions();
  for (const std::string& name : claim.functions()) functions.merge(names_of(context.system.at(name).body, Op::Call));
  Plan plan;
  add_terminations(context, functions, plan);
  return plan;
}

Result follow_in_order(const Context& context, const Claim& claim, Plan plan) {
  std::set<std::string> open;
  for (const Bound& bound : claim.bounds) {
    if (!is_total(plan, bound.function)) open.insert(bound.function);
  }
  if (open.empty() || plan.unfold == 0) return follow(context, claim, std::move(plan));
  Result result = follow_by_rank(context, claim, plan);
  const auto is_assumed = [&](const std::string& name) {
    return std::ranges::any_of(context.assumed, [&](const std::string& each) {
      return context.system.find(each) != nullptr && group_of(context.system, each).contains(name);
    });
  };
  if (result.theorem || result.left.kind != Need::Kind::Rank || !std::ranges::all_of(open, is_assumed)) return result;
  plan.certificate.assumed = std::move(open);
  return follow(context, claim, std::move(plan));
}

}  // namespace induction
}  // namespace knaster
