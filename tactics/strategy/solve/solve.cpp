#include "tactics/strategy/solve/solve.hpp"

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/syntax/costs.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/proving.hpp"
#include "tactics/strategy/expected/expected.hpp"
#include "tactics/strategy/solve/solvers.hpp"
#include "tactics/strategy/solve/stand_ins.hpp"
#include "tactics/synthesis/search.hpp"

namespace knaster {
namespace {

using Solved = std::map<std::string, Solution>;

void solve_into(const Context& context, const std::string& function, Solved& solved);

bool has_parameters(const System& system, const std::string& function) {
  return !parameters_of(system, {function}).variables.empty();
}

Reason search_needs_values() {
  return reason::Error{"it is of no class that is solved with parameters; give them values, as in `, a = 2`"};
}

void learn_callees(const Context& context, BoundSearch& search, Solved& solved) {
  for (const std::string& name : search.callees()) {
    if (!solved.contains(name)) {
      try_stage(stage::kCallee,
                [&] { return solve_into(context, name, solved), solved[name].lower || solved[name].upper; });
    }
    const Solution& callee = solved[name];
    if (callee.lower) search.learn(*callee.lower);
    if (callee.upper && !callee.exact) search.learn(*callee.upper);
  }
}

// Whether a larger value of some call may give a smaller result.
bool may_reverse(const Structure& structure) {
  return std::ranges::any_of(structure.cases, [](const Case& branch) {
    const auto negative = [](const Case::Call& call) { return cln::minusp(summands_of(call.weight)[0].coefficient); };
    return !branch.linear || std::ranges::any_of(branch.calls, negative);
  });
}

void keep(Outcome outcome, std::optional<Outcome>& side, Reason& reason) {
  reason = outcome.proved() ? Reason() : outcome.reason;
  if (outcome.proved()) side = std::move(outcome);
}

void find_pair(BoundSearch& search, Solution& solution) {
  const bool reversing = may_reverse(search.structure()) && search.structure().equation.sense == Sense::Equal;
  if (!solution.upper) {
    keep(try_stage(reversing ? stage::kUpperBoundAlone : stage::kUpperBound,
                   [&] { return search.bound(Relation::AtMost); }),
         solution.upper, solution.no_upper);
  }
  if (reversing && solution.upper) search.learn(*solution.upper);
  if (!solution.lower) {
    keep(try_stage(reversing ? stage::kLowerBoundAlone : stage::kLowerBound,
                   [&] { return search.bound(Relation::AtLeast); }),
         solution.lower, solution.no_lower);
  }
  if (!reversing || (solution.lower && solution.upper)) return;
  const std::vector<Outcome> both = try_stage(stage::kBothSides, [&] { return search.enclosure(); });
  if (both.empty()) return;
  if (!solution.lower) keep(both[0], solution.lower, solution.no_lower);
  if (!solution.upper) keep(both[1], solution.upper, solution.no_upper);
}

void fall_back(BoundSearch& search, Relation side, std::optional<Outcome>& found, Reason& reason) {
  if (Outcome tight = search.second_try(side); tight.proved()) return keep(std::move(tight), found, reason);
  const auto rival = found ? std::optional(found->claim.bounds[0].value) : std::nullopt;
  if (Outcome plain = search.plain_bound(side, rival); plain.proved()) keep(std::move(plain), found, reason);
}

// Proves of the real equation a bound that was found for a stand-in. The lemmas are the callees' closed forms.
std::optional<Outcome> carried_over(Context context, const Bound& bound, const std::vector<Outcome>& lemmas) {
  Claim whole{{bound}};
  for (const Outcome& lemma : lemmas) {
    context.theorems.add(*lemma.theorem);
    whole.bounds.push_back(lemma.claim.bounds[0]);
  }
  const Attempt attempt = try_stage(stage::kStandIn, [&] { return prove(context, {{bound}}); });
  if (!attempt.theorem) return std::nullopt;
  return Outcome{.claim = {{bound}},
                 .theorem = attempt.theorem,
                 .commands = lemmas.empty() ? attempt.commands : TacticCalls{{Verb::Strengthen, whole}}};
}

// Fills the missing sides with those of the stand-in's solution that carry over.
void solve_through(const Context& context, const System& stand_in, const std::string& function,
                   const std::vector<Outcome>& lemmas, Solution& solution) {
  Solved found;
  try_stage(stage::kStandIn, [&] { return solve_into({stand_in}, function, found), true; });
  const Solution& easy = found[function];
  if (easy.exact && !solution.lower && !solution.upper) {
    solution.lower = solution.upper = carried_over(context, easy.upper->claim.bounds[0], lemmas);
    solution.exact = solution.upper.has_value();
  }
  const auto fill = [&](std::optional<Outcome>& side, const std::optional<Outcome>& from, Relation relation) {
    if (side || !from) return;
    const Bound& bound = from->claim.bounds[0];
    side = carried_over(context, bound.with(relation, bound.value), lemmas);
  };
  fill(solution.upper, easy.upper, Relation::AtMost);
  fill(solution.lower, easy.lower, Relation::AtLeast);
  if (solution.lower) solution.no_lower = {};
  if (solution.upper) solution.no_upper = {};
}

// A loop that doubles its counter never ends from 0, but has a closed form from the 1 that its caller starts it at.
std::optional<Outcome> solved_from_entry(const Context& context, const std::string& caller, const std::string& name) {
  if (context.system.find(name) == nullptr) return std::nullopt;
  Equation callee = context.system.at(name);
  const Term limits = entry_limits(context.system.at(caller), callee);
  if (limits.is(Op::True) || callee.least) return std::nullopt;
  callee.condition = all_of({callee.domain(), limits});
  Context narrowed{context.system};
  narrowed.system.define(std::move(callee));
  Solved found;
  try_stage(stage::kStandIn, [&] { return solve_into(narrowed, name, found), true; });
  if (!found[name].exact) return std::nullopt;
  Bound bound = found[name].upper.value().claim.bounds[0];
  bound.condition = limits;
  return carried_over(context, bound, {});
}

// A cost of a size: the callees' closed forms go into the caller, whose own values may be out of reach.
void solve_by_callees(const Context& context, const std::string& function, const std::set<std::string>& callees,
                      Solved& solved) {
  std::vector<Outcome> lemmas;
  std::vector<Bound> closed_forms;
  for (const std::string& name : callees) {
    const auto lemma = solved[name].exact ? solved[name].upper : solved_from_entry(context, function, name);
    if (!lemma) continue;
    lemmas.push_back(*lemma);
    closed_forms.push_back(lemmas.back().claim.bounds[0]);
  }
  if (const auto stand_in = with_callees_solved(context.system, function, closed_forms))
    solve_through(context, *stand_in, function, lemmas, solved[function]);
}

void solve_into(const Context& context, const std::string& function, Solved& solved) {
  Solution& solution = solved[function];
  solution.no_lower = solution.no_upper = reason::kOutOfEffort;
  if (context.system.at(function).least) {
    if (has_parameters(context.system, function))
      return void(solution.no_lower = solution.no_upper = search_needs_values());
    solution = solve_least(context, function);
    if (solution.exact || !find_rank(context, function)) return;
    solution = {};
  }
  if (run_solvers(Turn::First, context, function, solution)) return;
  if (has_parameters(context.system, function)) {
    if (!solution.lower) solution.no_lower = search_needs_values();
    if (!solution.upper) solution.no_upper = search_needs_values();
    return;
  }
  for (const bool top : {true, false}) {
    const auto stand_in = with_sizes_at_end(context.system, function, top);
    if (stand_in) solve_through(context, *stand_in, function, {}, solution);
    if (solution.lower && solution.upper) return;
  }
  BoundSearch search(context, function);
  if (const Reason trouble = search.trouble(); !trouble.empty()) {
    solution.no_lower = solution.no_upper = trouble;
    return;
  }
  learn_callees(context, search, solved);
  solve_by_callees(context, function, search.callees(), solved);
  if (solution.exact) return;
  // The values of a run are those of only one choice of the sizes.
  const Outcome exact = sizes_reached(context.system, {function}).empty() ? search.exact() : Outcome{};
  if (exact.proved()) {
    const Bound& bound = exact.claim.bounds[0];
    if (bound.limits_below()) keep(exact, solution.lower, solution.no_lower);
    if (bound.limits_above()) keep(exact, solution.upper, solution.no_upper);
    solution.exact = bound.relation == Relation::Equal;
  } else if (!exact.claim.bounds.empty()) {
    solution.likely = exact.claim.bounds[0];
  }
  if (solution.exact || run_solvers(Turn::AfterClosedForms, context, function, solution)) return;
  find_pair(search, solution);
  fall_back(search, Relation::AtMost, solution.upper, solution.no_upper);
  fall_back(search, Relation::AtLeast, solution.lower, solution.no_lower);
  run_solvers(Turn::Last, context, function, solution);
}

}  // namespace

Solution solve(const Context& context, const std::string& function, Definitions definitions) {
  Solved solved;
  solved[function].may_define = definitions == Definitions::Allowed;
  try {
    within(effort_left(), [&] { return solve_into(context, function, solved), true; });
  } catch (const Interrupted& stop) {
    Solution& solution = solved[function];
    solution.interrupted = true;
    for (Reason* why : {&solution.no_lower, &solution.no_upper}) {
      const auto* plain = why->as<reason::Plain>();
      if (plain != nullptr && *plain == reason::kOutOfEffort)
        *why = stop.by_clock ? reason::kOutOfTime : reason::kInterrupted;
    }
  }
  return solved[function];
}

Outcome guess(const Context& context, const std::string& function, Relation side, Method method,
              const std::vector<Term>& terms) {
  BoundSearch search(context, function);
  if (const Reason trouble = search.trouble(); !trouble.empty()) return {.claim = {}, .reason = trouble};
  Solved solved;
  learn_callees(context, search, solved);
  const bool reversing = may_reverse(search.structure()) && terms.empty();
  Outcome outcome =
      try_stage(stage::kGuessAlone.last_if(!reversing), [&] { return search.bound(side, method, terms); });
  if (outcome.proved() || !reversing) return outcome;
  const std::vector<Outcome> both = try_stage(stage::kBothSides, [&] { return search.enclosure(); });
  return both.empty() ? outcome : both[side == Relation::AtMost ? 1 : 0];
}

}  // namespace knaster
