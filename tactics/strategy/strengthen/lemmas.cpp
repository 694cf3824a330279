#include "tactics/strategy/strengthen/lemmas.hpp"

#include <algorithm>

#include "tactics/prover/proving.hpp"
#include "tactics/recurrence/calls.hpp"
#include "tactics/recurrence/step_failures.hpp"
#include "tactics/strategy/solve/solve.hpp"

namespace knaster {
namespace {

constexpr int kMostUnfoldings = 12;

Proved proof_of(const Claim& claim, Attempt attempt) {
  if (!attempt.theorem) return std::nullopt;
  return Outcome{.claim = claim, .theorem = attempt.theorem, .commands = std::move(attempt.commands)};
}

// A few, and the periods that the equation's remainders suggest.
std::set<int> unfoldings(const System& system, const Claim& claim) {
  std::set<int> times = {2, 3, 4};
  for (const std::string& name : system.reachable(claim.functions())) {
    for (const Term& remainder : subterms(system.at(name).body, Op::Remainder)) {
      if (const int period = period_of(remainder, kMostUnfoldings)) times.insert(period);
    }
  }
  return times;
}

bool is_one_induction(const Outcome& lemma) {
  if (lemma.commands.size() != 1) return false;
  const Verb verb = lemma.commands[0].verb;
  return verb == Verb::Check || verb == Verb::Hybrid || verb == Verb::Unfold;
}

Claim joined(const std::vector<Outcome>& lemmas) {
  Claim all;
  for (const Outcome& lemma : lemmas)
    all.bounds.insert(all.bounds.end(), lemma.claim.bounds.begin(), lemma.claim.bounds.end());
  return all;
}

Proved resting_on(Proved proof, const std::vector<Outcome>& lemmas) {
  if (!proof || lemmas.empty()) return proof;
  proof->commands = commands_through(proof->claim, lemmas);
  remark::Lemmas used;
  for (const Outcome& lemma : lemmas) used.claims.push_back(lemma.claim);
  proof->details = {used};
  return proof;
}

}  // namespace

Context knowing(Context context, const std::vector<Outcome>& lemmas) {
  for (const Outcome& lemma : lemmas) context.theorems.add(lemma.theorem.value());
  return context;
}

Proved by_induction(const Context& context, const Claim& claim) { return proof_of(claim, prove(context, claim)); }

Proved by_unfolding(const Context& context, const Claim& claim) {
  for (const int times : unfoldings(context.system, claim)) {
    Proved proof = try_stage(stage::kOneUnfolding, [&]() -> Proved {
      for (const FailingSet& failing : survey_step(context, claim, {}, times)) {
        if (failing.extent == FailingSet::Extent::Infinite) return std::nullopt;
      }
      return proof_of(claim, prove(context, claim, {.unfold = times}));
    });
    if (!proof) continue;
    proof->details = {remark::Unfolded{times}};
    return proof;
  }
  return std::nullopt;
}

Proved by_fitting(const Context& context, const Claim& shape, const FitOptions& options,
                  const std::function<bool(const Claim&)>& wanted) {
  Fitter fitter(context, shape, options);
  const std::optional<Candidate> candidate = fitter.best();
  if (!candidate || (wanted && !wanted(candidate->claim))) return std::nullopt;
  Outcome outcome = fitter.prove();
  return outcome.proved() ? Proved(std::move(outcome)) : std::nullopt;
}

Proved by_deduction(const Context& context, const Claim& claim, const std::vector<Outcome>& lemmas) {
  std::vector<Theorem> premises;
  premises.reserve(lemmas.size());
  for (const Outcome& lemma : lemmas) premises.push_back(lemma.theorem.value());
  const Attempt attempt = deduce(context, claim, premises);
  return resting_on(proof_of(claim, attempt), lemmas);
}

Proved through(const Context& context, const Claim& claim, const std::vector<Outcome>& lemmas) {
  if (Proved proof = try_stage(stage::kDeduction, [&] { return by_deduction(context, claim, lemmas); })) return proof;
  return resting_on(by_induction(knowing(context, lemmas), claim), lemmas);
}

TacticCalls commands_through(const Claim& claim, const std::vector<Outcome>& lemmas) {
  // Only the search itself proves such a lemma again.
  if (std::ranges::any_of(lemmas, [](const Outcome& lemma) { return lemma.commands.empty(); })) return {{Verb::Auto}};
  TacticCalls commands;
  if (!std::ranges::all_of(lemmas, is_one_induction)) {
    for (const Outcome& lemma : lemmas) {
      commands.push_back({Verb::Propose, lemma.claim});
      commands.insert(commands.end(), lemma.commands.begin(), lemma.commands.end());
      commands.push_back({Verb::Qed});
    }
    commands.push_back({Verb::Propose, claim});
  }
  commands.push_back({Verb::Strengthen, joined(lemmas)});
  return commands;
}

const std::vector<Outcome>& Solutions::of(const std::string& function) {
  if (!found_.contains(function)) {
    found_[function] = try_stage(stage::kSolve, [&] {
      const Solution solution = solve(context_, function);
      std::vector<Outcome> sides;
      for (const auto& side : {solution.lower, solution.upper}) {
        if (side && side->proved() && (sides.empty() || sides[0].claim != side->claim)) sides.push_back(*side);
      }
      return sides;
    });
  }
  return found_.at(function);
}

std::optional<Term> limit_from(const Outcome& lemma, const Bound& bound, bool above) {
  for (const Bound& limit : lemma.claim.bounds) {
    if (limit.function != bound.function || !(above ? limit.limits_above() : limit.limits_below())) continue;
    return substitute(limit.value, bind_all(limit.variables, variables(bound.variables)));
  }
  return std::nullopt;
}

}  // namespace knaster
